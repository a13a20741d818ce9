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

local has_passed, fault = pcall(function()
  vim.o.hidden = true
  check_grammars()
  check_language()
end)
if not has_passed then
  io.stderr:write(tostring(fault), '\n')
end
vim.cmd(has_passed and 'qall!' or 'cquit')
