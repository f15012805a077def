package dev.suffuse.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.security.auth.module.UnixSystem;
import dev.suffuse.format.Json;
import dev.suffuse.testing.Examples;
import dev.suffuse.testing.TestBuilds;
import java.io.File;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Loads the page of a hostile corpus in a headless browser, and asks it what it sees. */
class StatsPageIT {
  private static final String HOSTILE =
      "\n</samp></pre></title><script>document.title='taken'</script><img src=x onerror=alert(1)>"
          + "<style>*{display:none}</style><!-- &amp; %s %1$s $1 \\ \" ' é 漢 ]]>"
          + "W".repeat(150);

  private static final String ID = "\"><iframe src=x></iframe></bdi><b onclick='x'>";

  private static final String PROBE =
      """
      <script>
      const all = query => [...document.querySelectorAll(query)];
      const root = document.documentElement;
      root.dataset.seen = encodeURIComponent(JSON.stringify({
        title: document.title,
        tags: all('*').map(e => e.localName),
        scripts: all('script').length,
        styles: all('style').length,
        attributes: all('*').flatMap(e => e.getAttributeNames()),
        figures: all('dd').map(e => e.innerText),
        texts: all('samp').map(e => e.textContent),
        ids: all('bdi').map(e => e.textContent),
        bars: all('figure').map(f => [...f.querySelectorAll('rect')]
            .filter(e => e.getBoundingClientRect().height > 0).length),
        overflow: root.scrollWidth - root.clientWidth}));
      </script>
      """;

  @TempDir Path directory;

  @Test
  void corpusTextStaysText() throws IOException, InterruptedException {
    Path chromium = chromium();
    String shared = HOSTILE + "\0\033\r\u202e";
    Path corpus = directory.resolve("corpus.jsonl");
    Files.write(
        corpus,
        Stream.of("1", "2")
            .map(n -> new Json().put("id", ID + n).put("text", n + shared + n).toString())
            .toList());
    Path index = directory.resolve("<u>&lt;");
    TestBuilds.builder().input(corpus.toString()).output(index.toString()).build();
    Path page = directory.resolve("page.html");
    Json stats = Run.of("stats", index, "--json", "--html", page).json().get(0);

    // The policy would stop the probe, and the text must be safe without it.
    String html = Files.readString(page);
    assertThat(html).contains("default-src 'none'");
    Files.writeString(page, html.replaceFirst("<meta http-equiv.*", "") + PROBE);
    Json seen = load(chromium, page);

    assertThat(seen.string("title")).isEqualTo("<u>&lt;: corpus statistics");
    assertThat(seen.list("texts", String.class).get(0))
        .isEqualTo(HOSTILE + "\\u0000\\u001b\\r\\u202e");
    assertThat(seen.list("ids", String.class)).containsOnly(ID + 1, ID + 2);
    assertThat(seen.list("tags", String.class)).doesNotContain("img", "iframe", "u", "link", "a");
    assertThat(seen.number("scripts")).as("the probe alone").isOne();
    assertThat(seen.number("styles")).isOne();
    assertThat(seen.list("attributes", String.class))
        .noneMatch(name -> name.matches("on.*|src|href"));
    assertThat(seen.list("figures", String.class))
        .contains(String.format(Locale.ROOT, "%,d", stats.number("distinctSubstrings")));
    assertThat(Examples.longs(seen, "bars"))
        .containsExactly(
            (long) stats.list("repeatedText", Json.class).size(),
            stats.list("lcpHistogram", Json.class).stream()
                .filter(b -> b.number("count") > 0)
                .count());
    assertThat(seen.number("overflow")).as("pixels to scroll sideways").isZero();
  }

  private static Path chromium() {
    Optional<Path> found =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getenv().getOrDefault("PATH", ""))
            .flatMap(
                entry ->
                    Stream.of("chromium", "chromium-browser").map(name -> Path.of(entry, name)))
            .filter(Files::isExecutable)
            .findFirst();
    String missing = "There is no chromium on the PATH. Install it to test the page in a browser.";
    assumeTrue(found.isPresent() || "true".equals(System.getenv("CI")), missing);
    return found.orElseThrow(() -> new AssertionError(missing));
  }

  private Json load(Path chromium, Path page) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                chromium.toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + directory.resolve("profile"),
                "--window-size=500,800",
                "--dump-dom"));
    if (new UnixSystem().getUid() == 0) {
      command.add("--no-sandbox"); // Chromium does not start as root without it.
    }
    command.add(page.toUri().toString());
    Path dom = directory.resolve("dom.html");
    Path log = directory.resolve("chromium.log");
    Process browser =
        new ProcessBuilder(command)
            .redirectOutput(dom.toFile())
            .redirectError(log.toFile())
            .start();
    try {
      assertThat(browser.waitFor(2, TimeUnit.MINUTES)).as("chromium ended").isTrue();
    } finally {
      browser.descendants().forEach(ProcessHandle::destroyForcibly);
      browser.destroyForcibly();
    }
    Matcher seen = Pattern.compile("data-seen=\"([^\"]*)\"").matcher(Files.readString(dom));
    assertThat(seen.find()).as(Files.readString(log)).isTrue();
    return Json.parse(URLDecoder.decode(seen.group(1), UTF_8).getBytes(UTF_8));
  }
}
