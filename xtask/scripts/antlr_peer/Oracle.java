import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * Says what ANTLR's interpreter makes of examples.
 *
 * <p>Each line of the input is a job, with tabs between its fields: the file for the answer, the grammar's folder, its
 * name, its entry rule, and the examples. Name and entry may be empty. The answer has such lines too:
 *
 * <pre>
 * unloadable WHY                or else all of the following
 * grammar    FILE               the combined or the parser grammar
 * entry      RULE
 * host-code  true|false
 * label      LABEL RULE         for each `# Label`
 * accepted   EXAMPLE TREE       one of these three for each example, in order
 * rejected   EXAMPLE WHY
 * undecided  EXAMPLE WHY
 * </pre>
 */
public class Oracle {
    static final Duration TIME_PER_FILE = Duration.ofSeconds(20);
    static final Duration TIME_PER_GRAMMAR = Duration.ofSeconds(60);
    static final long STACK_BYTES = 1L << 30;

    public static void main(String[] arguments) {
        Thread worker = new Thread(null, Oracle::doJobs, "oracle", STACK_BYTES);
        worker.setUncaughtExceptionHandler((thread, fault) -> {
            fault.printStackTrace();
            System.exit(1);
        });
        worker.start();
    }

    static void doJobs() {
        try (var jobs = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))) {
            for (String job = jobs.readLine(); job != null; job = jobs.readLine()) {
                List<String> fields = List.of(job.split("\t", -1));
                // An interrupted run must leave no half answer.
                Path answer = Path.of(fields.get(0));
                Path draft = Files.createTempFile(answer.getParent(), null, ".draft");
                try (var out = new PrintWriter(Files.newBufferedWriter(draft))) {
                    answer(Path.of(fields.get(1)), fields.get(2), fields.get(3), fields.subList(4, fields.size()), out);
                }
                Files.move(draft, answer, StandardCopyOption.ATOMIC_MOVE);
            }
        } catch (IOException fault) {
            throw new IllegalStateException(fault);
        }
    }

    static void answer(Path folder, String name, String entry, List<String> examples, PrintWriter out)
            throws IOException {
        Loaded loaded;
        Judge judge;
        try {
            loaded = new Loaded(folder, name, entry);
            judge = new Judge(loaded);
        } catch (RuntimeException fault) {
            out.println("unloadable\t" + Judge.oneLine(String.valueOf(fault.getMessage())));
            return;
        }
        out.println("grammar\t" + Path.of(loaded.parser.fileName).getFileName());
        out.println("entry\t" + loaded.entry.name);
        out.println("host-code\t" + loaded.hasHostCode());
        loaded.rulesByLabel().forEach((label, rule) -> out.println("label\t" + label + "\t" + rule));

        Instant end = Instant.now().plus(TIME_PER_GRAMMAR);
        for (String example : examples) {
            Instant endOfFile = Instant.now().plus(TIME_PER_FILE);
            Judge.Verdict verdict = judge.judge(folder.resolve(example), endOfFile.isBefore(end) ? endOfFile : end);
            out.println(verdict.kind() + "\t" + example + "\t" + verdict.detail());
        }
    }
}
