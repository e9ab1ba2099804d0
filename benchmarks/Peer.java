import java.io.BufferedReader;
import java.io.InputStreamReader;
import org.basex.core.Context;
import org.basex.core.parse.CommandParser;

/** Runs a BaseX command for each line of input, and answers with its milliseconds and output. */
public class Peer {
  public static void main(String[] arguments) throws Exception {
    Context context = new Context();
    BufferedReader lines = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
    for (String line; (line = lines.readLine()) != null; ) {
      long start = System.nanoTime();
      String output = CommandParser.get(line, context).parseSingle().execute(context);
      System.out.println((System.nanoTime() - start) / 1e6 + " " + output.replace('\n', '\t'));
    }
    context.close();
  }
}
