# Prints the answer of `work()` with its median time. There are up to sixty runs in `seconds`, and the first half warm
# up, as R's heap takes many calls to settle.
report <- function(answer) cat(jsonlite::toJSON(answer, auto_unbox = TRUE, digits = NA))

report_timed <- function(work, seconds = 4) {
  times <- c()
  while (length(times) < 60 && sum(times) < 1000 * seconds) {
    started <- Sys.time()
    answer <- work()
    times <- c(times, 1000 * as.numeric(Sys.time() - started, units = "secs"))
  }
  report(c(answer, ms = median(tail(times, ceiling(length(times) / 2))), firstMs = times[1]))
}
