import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.antlr.v4.Tool;
import org.antlr.v4.parse.ANTLRParser;
import org.antlr.v4.tool.ANTLRMessage;
import org.antlr.v4.tool.DefaultToolListener;
import org.antlr.v4.tool.Grammar;
import org.antlr.v4.tool.GrammarTransformPipeline;
import org.antlr.v4.tool.Rule;
import org.antlr.v4.tool.ast.GrammarAST;
import org.antlr.v4.tool.ast.GrammarRootAST;

/** The grammar in a folder, as ANTLR's tool reads it. Any error of the tool is thrown. */
class Loaded {
    final Grammar parser;
    final Grammar lexer;
    final Rule entry;
    private final Path folder;
    private final Tool tool = new Tool();
    private final List<String> errors = new ArrayList<>();

    Loaded(Path folder, String name, String entryName) throws IOException {
        this.folder = folder;
        tool.grammarEncoding = "UTF-8";
        tool.libDirectory = folder.toString();
        tool.addListener(new DefaultToolListener(tool) {
            @Override
            public void error(ANTLRMessage message) {
                errors.add(message.getMessageTemplate(false).render());
            }

            @Override
            public void warning(ANTLRMessage message) {}
        });
        String main = mainGrammar(name);
        String vocabulary = syntax(main).getOptionString("tokenVocab");
        Grammar words = vocabulary == null ? null : load(vocabulary, null);
        parser = load(main, words);
        lexer = parser.implicitLexer != null ? parser.implicitLexer : words;
        require(lexer != null, main + " has no lexer");
        entry = entryName.isEmpty() ? defaultEntry() : parser.getRule(entryName);
        require(entry != null, main + " has no rule " + entryName);
    }

    /** The one with this name, or else the first that is no lexer and that no other imports. */
    private String mainGrammar(String name) throws IOException {
        List<String> candidates = new ArrayList<>();
        List<String> imported = new ArrayList<>();
        try (var files = Files.newDirectoryStream(folder, "*.g4")) {
            for (Path file : files) {
                GrammarRootAST root = tool.parseGrammar(file.toString());
                if (root == null || root.grammarType == ANTLRParser.LEXER) continue;
                candidates.add(file.getFileName().toString().replaceFirst("\\.g4$", ""));
                for (GrammarAST imports : root.getAllChildrenWithType(ANTLRParser.IMPORT)) {
                    for (GrammarAST other : imports.getChildrenAsArray()) imported.add(other.getText());
                }
            }
        }
        // A fault in a file that is not used does not count.
        errors.clear();
        if (candidates.contains(name)) return name;
        if (candidates.contains(name + "Parser")) return name + "Parser";
        candidates.removeAll(imported);
        require(!candidates.isEmpty(), "there is no parser grammar");
        candidates.sort(null);
        return candidates.get(0);
    }

    private GrammarRootAST syntax(String name) {
        GrammarRootAST root = tool.parseGrammar(folder.resolve(name + ".g4").toString());
        requireNoErrors();
        return root;
    }

    private Grammar load(String name, Grammar words) {
        GrammarRootAST root = syntax(name);
        Grammar grammar = words == null ? tool.createGrammar(root) : new Grammar(tool, root) {
            // No code is generated, so there is no `.tokens` file.
            @Override
            public void importTokensFromTokensFile() {
                importVocab(words);
            }
        };
        GrammarTransformPipeline.setGrammarPtr(grammar, root);
        grammar.fileName = folder.resolve(name + ".g4").toString();
        tool.process(grammar, false);
        requireNoErrors();
        return grammar;
    }

    private Rule defaultEntry() {
        for (Rule rule : parser.rules.values()) {
            if (endsInEof(rule)) return rule;
        }
        return parser.getRule(0);
    }

    static boolean endsInEof(Rule rule) {
        return endsInEof((GrammarAST) rule.ast.getFirstChildWithType(ANTLRParser.BLOCK));
    }

    private static boolean endsInEof(GrammarAST node) {
        if (node.getType() == ANTLRParser.TOKEN_REF) return node.getText().equals("EOF");
        if (node.getType() != ANTLRParser.BLOCK && node.getType() != ANTLRParser.ALT) return false;
        List<GrammarAST> parts = new ArrayList<>(List.of(node.getChildrenAsArray()));
        parts.removeIf(part -> part.getType() == ANTLRParser.ACTION);
        if (node.getType() == ANTLRParser.BLOCK) return parts.stream().anyMatch(Loaded::endsInEof);
        return !parts.isEmpty() && endsInEof(parts.get(parts.size() - 1));
    }

    Map<String, String> rulesByLabel() {
        Map<String, String> rules = new TreeMap<>();
        for (Rule rule : parser.rules.values()) {
            if (rule.getAltLabels() == null) continue;
            for (String label : rule.getAltLabels().keySet()) rules.put(label, rule.name);
        }
        return rules;
    }

    boolean hasHostCode() {
        return hasHostCode(parser) || (lexer != parser.implicitLexer && hasHostCode(lexer));
    }

    private boolean hasHostCode(Grammar grammar) {
        // The file is read anew, because the tool puts actions and predicates of its own into left-recursive rules.
        GrammarRootAST root = syntax(grammar.name);
        if (root.getOptionString("superClass") != null) return true;
        if (!root.getNodesWithType(ANTLRParser.SEMPRED).isEmpty()) return true;
        for (GrammarAST action : root.getNodesWithType(ANTLRParser.ACTION)) {
            if (action.getAncestor(ANTLRParser.RULE) != null) return true;
            if (action.getParent().getChild(Math.max(0, action.getChildIndex() - 1)).getText().equals("members")) {
                return true;
            }
        }
        return grammar.importedGrammars != null && grammar.importedGrammars.stream().anyMatch(this::hasHostCode);
    }

    private void requireNoErrors() {
        if (!errors.isEmpty()) throw new IllegalArgumentException(errors.get(0));
    }

    private static void require(boolean holds, String message) {
        if (!holds) throw new IllegalArgumentException(message);
    }
}
