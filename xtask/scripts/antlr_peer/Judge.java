import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.atn.*;
import org.antlr.v4.runtime.tree.ParseTree;

/** Runs a grammar on one text after another. Actions do nothing, and predicates hold. */
class Judge extends BaseErrorListener {
    record Verdict(String kind, String detail) {}

    private static class Rejection extends RuntimeException {
        Rejection(String message) {
            super(message);
        }
    }

    private static class OutOfTime extends RuntimeException {}

    private final Loaded loaded;
    private final LexerInterpreter lexer;
    /** Its DFA is shared by the parsers of all texts. */
    private final ParserInterpreter model;
    private long deadline;
    private int steps;

    Judge(Loaded loaded) {
        this.loaded = loaded;
        lexer = loaded.lexer.createLexerInterpreter(CharStreams.fromString(""));
        var dfa = lexer.getInterpreter().decisionToDFA;
        lexer.setInterpreter(new LexerATNSimulator(lexer, lexer.getATN(), dfa, new PredictionContextCache()) {
            @Override
            public int match(CharStream input, int mode) {
                countStep();
                return super.match(input, mode);
            }
        });
        lexer.removeErrorListeners();
        lexer.addErrorListener(this);
        model = loaded.parser.createParserInterpreter(new CommonTokenStream(lexer));
    }

    Verdict judge(Path file, Instant end) throws IOException {
        deadline = end.toEpochMilli();
        if (Instant.now().isAfter(end)) return new Verdict("undecided", "the grammar's time is used up");
        try {
            String text = Files.readString(file);
            lexer.setInputStream(CharStreams.fromString(text.startsWith("\uFEFF") ? text.substring(1) : text));
            CommonTokenStream tokens = new CommonTokenStream(lexer);
            tokens.fill();
            // After a `more` the lexer makes the open text part of EOF, and says nothing.
            Token last = tokens.get(tokens.size() - 1);
            if (last.getStopIndex() >= last.getStartIndex()) throw new Rejection("the last token is unfinished");
            StringBuilder tree = new StringBuilder();
            print(parse(tokens), tree);
            return new Verdict("accepted", tree.substring(1));
        } catch (Rejection rejection) {
            return new Verdict("rejected", oneLine(rejection.getMessage()));
        } catch (CharacterCodingException fault) {
            return new Verdict("undecided", "not UTF-8");
        } catch (OutOfTime fault) {
            return new Verdict("undecided", "out of time");
        } catch (RuntimeException | StackOverflowError | OutOfMemoryError fault) {
            model.getInterpreter().clearDFA();
            return new Verdict("undecided", oneLine(fault.toString()));
        }
    }

    /** SLL is far quicker, and if it gets to EOF its tree is that of LL. Only LL's rejection counts. */
    private ParseTree parse(CommonTokenStream tokens) {
        if (Loaded.endsInEof(loaded.entry)) {
            try {
                return parse(tokens, PredictionMode.SLL);
            } catch (Rejection tooWeak) {
                tokens.seek(0);
            }
        }
        return parse(tokens, PredictionMode.LL);
    }

    private ParseTree parse(CommonTokenStream tokens, PredictionMode mode) {
        var rules = List.of(model.getRuleNames());
        var parser = new ParserInterpreter(loaded.parser.name, model.getVocabulary(), rules, model.getATN(), tokens);
        ParserATNSimulator shared = model.getInterpreter();
        parser.setInterpreter(
                new ParserATNSimulator(parser, shared.atn, shared.decisionToDFA, shared.getSharedContextCache()) {
                    @Override
                    protected ATNConfig getEpsilonTarget(ATNConfig config, Transition transition,
                            boolean collectsPredicates, boolean isInContext, boolean isFull, boolean eofIsEpsilon) {
                        countStep();
                        return super.getEpsilonTarget(
                                config, transition, collectsPredicates, isInContext, isFull, eofIsEpsilon);
                    }

                    @Override
                    public int adaptivePredict(TokenStream input, int decision, ParserRuleContext context) {
                        countStep();
                        return super.adaptivePredict(input, decision, context);
                    }
                });
        parser.getInterpreter().setPredictionMode(mode);
        parser.removeErrorListeners();
        parser.addErrorListener(this);
        ParseTree tree = parser.parse(loaded.entry.index);
        Token next = tokens.LT(1);
        if (next.getType() != Token.EOF) parser.notifyErrorListeners(next, "the entry rule ends early", null);
        return tree;
    }

    /** Java cannot stop a thread, so the work looks at the clock now and then. */
    private void countStep() {
        if (++steps % 1024 == 0 && System.currentTimeMillis() > deadline) throw new OutOfTime();
    }

    @Override
    public void syntaxError(
            Recognizer<?, ?> source, Object token, int line, int column, String message, RecognitionException cause) {
        throw new Rejection(line + ":" + (column + 1) + ": " + message);
    }

    /** Each node and token gets a space before it. */
    private void print(ParseTree tree, StringBuilder out) {
        if (tree.getPayload() instanceof Token token) {
            if (token.getType() != Token.EOF && token.getStopIndex() >= token.getStartIndex()) {
                quote(token.getText(), out.append(' '));
            }
            return;
        }
        out.append(" (").append(model.getRuleNames()[((RuleContext) tree).getRuleIndex()]);
        for (int index = 0; index < tree.getChildCount(); index++) print(tree.getChild(index), out);
        out.append(')');
    }

    private static void quote(String text, StringBuilder out) {
        out.append('"');
        for (char c : text.toCharArray()) {
            int escape = "\"\\\n\r\t".indexOf(c);
            if (escape >= 0) out.append('\\').append("\"\\nrt".charAt(escape));
            else if (c < ' ') out.append(String.format("\\u%04x", (int) c));
            else out.append(c);
        }
        out.append('"');
    }

    static String oneLine(String message) {
        return message.replaceAll("\\p{Cntrl}", " ").replaceFirst("(?s)^(.{200}).+", "$1...");
    }
}
