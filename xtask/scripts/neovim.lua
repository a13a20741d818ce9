-- Run by `cargo xtask neovim`, in an empty folder, with the set-up of docs/editors.md.

local function expect(claim, holds)
  assert(vim.wait(20000, holds, 20), 'not true that ' .. claim)
  io.stdout:write('ok  ', claim, '\n')
end

local function diagnostics()
  return vim.diagnostic.get(0)
end

local function lines(file)
  return table.concat(vim.api.nvim_buf_get_lines(vim.fn.bufnr(file), 0, -1, true), '\n')
end

local function check_grammars()
  vim.fn.mkdir('mes règles')
  vim.fn.writefile({ '# Terms.', 'term[u8]: NUMBER { 1 }' }, 'mes règles/terms.gram')
  vim.fn.writefile({ "@import 'mes règles/terms.gram'", "start[u8]: '😀' trem { term }" }, 'main.gram')
  vim.cmd('edit main.gram')
  local column = #"start[u8]: '😀' "
  expect('a misspelt rule gets a diagnostic at its place', function()
    local first = diagnostics()[1]
    return first ~= nil and first.lnum == 1 and first.col == column and first.message:find('`trem`') ~= nil
  end)
  vim.api.nvim_buf_set_text(0, 1, column, 1, column + 4, { 'term' })
  expect('it goes when the text is mended, with nothing saved', function() return #diagnostics() == 0 end)

  vim.api.nvim_win_set_cursor(0, { 2, column })
  vim.lsp.buf.definition()
  expect('the definition is found in the imported file', function()
    return vim.fn.expand('%:t') == 'terms.gram' and vim.fn.line('.') == 2
  end)

  vim.lsp.buf.rename('factor')
  expect('a rename changes both files, and the action', function()
    return lines('terms.gram'):find('factor[u8]:', 1, true) ~= nil
      and lines('main.gram'):find("'😀' factor { factor }", 1, true) ~= nil
  end)
end

local function check_language()
  vim.fn.writefile({ "sum: sum '+' NUMBER | NUMBER" }, 'calc.gram')
  vim.fn.writefile({ '1 + x' }, 'input.calc')
  vim.cmd('edit input.calc')
  expect("a file of the user's language gets a diagnostic", function() return #diagnostics() == 1 end)
  vim.fn.writefile({ "sum: sum '+' (NUMBER | NAME) | NUMBER" }, 'calc.gram')
  expect('it goes when the grammar is saved', function() return #diagnostics() == 0 end)
end

local function servers(buffer)
  if vim.lsp.get_clients then return vim.lsp.get_clients({ bufnr = buffer }) end
  return vim.tbl_values(buffer and vim.lsp.buf_get_clients(buffer) or vim.lsp.get_active_clients())
end

-- Types a line that no server has seen, so that no diagnostic from before can pass for an answer.
local function expect_served(claim, line, column)
  vim.api.nvim_buf_set_lines(0, 0, -1, true, { line })
  expect(claim, function()
    return #servers(0) == 1 and #diagnostics() == 1 and diagnostics()[1].col == column
  end)
end

local function stop_servers()
  for _, server in ipairs(servers()) do
    if vim.lsp.get_clients then server:stop() else server.stop() end
  end
  assert(vim.wait(20000, function() return #servers() == 0 end, 20), 'the servers do not stop')
end

local function check_restart()
  stop_servers()
  vim.cmd('edit')
  expect_served('after a restart, a file that is read again is served', '1 + 2 3', 6)
  vim.cmd('buffer main.gram')
  expect_served('so is one with unsaved text', 'start: NAME nothing', 12)
end

local function check_change_of_folder()
  vim.fn.mkdir('c++/me@corp/deep/er', 'p')
  vim.fn.writefile({ '' }, 'c++/below.calc')
  vim.cmd('cd c++')
  stop_servers()
  vim.cmd('edit below.calc')
  expect_served('after :cd, a new server finds the grammar above', '1 + x + +', 8)

  vim.fn.writefile({ 'words: NAME+' }, 'me@corp/calc.gram')
  vim.fn.writefile({ "@import '../../calc.gram'", 'start: words' }, 'me@corp/deep/er/user.gram')
  vim.cmd('cd me@corp')
  vim.cmd('edit new.calc')
  expect_served('another project gets its own grammar', 'a b 1', 4)
  vim.cmd('edit calc.gram')
  local grammar = vim.fn.bufnr()
  expect_served('and its own server for grammars', 'words: NAME+ nothing', 13)
  vim.lsp.buf.rename('names')
  expect('which searches that project', function()
    return vim.fn.bufnr('user.gram') > 0 and lines('user.gram'):find('start: names') ~= nil
  end)
  vim.cmd('cd deep')
  vim.cmd('buffer below.calc')
  vim.cmd('buffer ' .. grammar)
  expect_served('a file keeps its one server after :cd', 'words: nothing', 7)
end

local has_passed, fault = pcall(function()
  vim.o.hidden = true
  check_grammars()
  check_language()
  check_restart()
  check_change_of_folder()
end)
if not has_passed then
  io.stderr:write(tostring(fault), '\n')
end
vim.cmd(has_passed and 'qall!' or 'cquit')
