/* The yardstick: libdivsufsort, then Kasai's algorithm, on one thread and in memory.
 *
 *   yardstick TEXT            prints the seconds that the two arrays took
 *   yardstick TEXT PATTERNS   prints the microseconds that sa_search takes for a pattern;
 *                             PATTERNS holds patterns of 20 bytes, back to back
 */
#include <divsufsort.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { PATTERN_BYTES = 20, PASSES = 3 };

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

static void *need(void *result, const char *what) {
  if (result == NULL) {
    perror(what);
    exit(1);
  }
  return result;
}

static sauchar_t *read_file(const char *path, saidx_t *size) {
  FILE *file = need(fopen(path, "rb"), path);
  fseek(file, 0, SEEK_END);
  *size = (saidx_t)ftell(file);
  rewind(file);
  sauchar_t *bytes = need(malloc(*size), "malloc");
  need(fread(bytes, 1, *size, file) == (size_t)*size ? bytes : NULL, path);
  fclose(file);
  return bytes;
}

static saidx_t *kasai(const sauchar_t *text, const saidx_t *suffixes, saidx_t n) {
  saidx_t *ranks = need(malloc(sizeof(saidx_t) * n), "malloc");
  saidx_t *lcps = need(calloc(n, sizeof(saidx_t)), "calloc");
  for (saidx_t rank = 0; rank < n; rank++) ranks[suffixes[rank]] = rank;
  for (saidx_t i = 0, common = 0; i < n; i++) {
    if (ranks[i] == 0) {
      common = 0;
      continue;
    }
    saidx_t before = suffixes[ranks[i] - 1];
    while (i + common < n && before + common < n && text[i + common] == text[before + common]) {
      common++;
    }
    lcps[ranks[i]] = common;
    if (common > 0) common--;
  }
  return lcps;
}

static void time_searches(const sauchar_t *text, const saidx_t *suffixes, saidx_t n, char *path) {
  saidx_t size, first;
  const sauchar_t *patterns = read_file(path, &size);
  long matches = 0;
  double start = 0;
  for (int pass = 0; pass <= PASSES; pass++) {
    if (pass == 1) start = now(); /* The first pass warms up. */
    matches = 0;
    for (saidx_t at = 0; at < size; at += PATTERN_BYTES) {
      matches += sa_search(text, n, patterns + at, PATTERN_BYTES, suffixes, n, &first);
    }
  }
  printf("%.3f %ld\n", (now() - start) * 1e6 / PASSES / (size / PATTERN_BYTES), matches);
}

int main(int argc, char **argv) {
  if (argc < 2) {
    fputs("usage: yardstick TEXT [PATTERNS]\n", stderr);
    return 2;
  }
  saidx_t n;
  const sauchar_t *text = read_file(argv[1], &n);
  double start = now();
  saidx_t *suffixes = need(malloc(sizeof(saidx_t) * n), "malloc");
  if (divsufsort(text, suffixes, n) != 0) return 1;
  if (argc > 2) {
    time_searches(text, suffixes, n, argv[2]);
    return 0;
  }
  const saidx_t *lcps = kasai(text, suffixes, n);
  double seconds = now() - start;
  long sum = 0; /* Printed, so that the compiler keeps the work. */
  for (saidx_t rank = 0; rank < n; rank++) sum += lcps[rank];
  printf("%.3f %ld\n", seconds, sum);
  return 0;
}
