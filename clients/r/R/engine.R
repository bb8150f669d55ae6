# The engine is inst/engine.js, which the build makes from bindings/client/r.ts.

session <- new.env(parent = emptyenv())

# Started on first use, and kept so that later fits find their code compiled.
engine <- function() {
  if (is.null(session$context)) {
    require_address_space()
    context <- V8::v8()
    context$source(system.file("engine.js", package = "multiwaylasso", mustWork = TRUE))
    session$context <- context
  }
  session$context
}

# Some builds of V8 reserve 8 GB of address space as they load, and end R if `ulimit -v` forbids that. So under a limit,
# V8 is first tried in another process.
require_address_space <- function() {
  if (isNamespaceLoaded("V8") || !file.exists("/proc/self/limits")) return()
  limit <- grep("^Max address space +[0-9]", readLines("/proc/self/limits"), value = TRUE)
  if (length(limit) == 0) return()
  trial <- c("-e", shQuote("invisible(V8::v8())"))
  libraries <- paste0("R_LIBS=", shQuote(paste(.libPaths(), collapse = ":")))
  status <- system2(file.path(R.home("bin"), "Rscript"), trial, stdout = FALSE, stderr = FALSE, env = libraries)
  if (status == 0) return()
  kilobytes <- as.numeric(sub("^\\D+(\\d+).*", "\\1", limit)) / 1024
  message <- "The package V8 cannot start under ulimit -v %.0f. Raise that to 16000000, or use the command, which can."
  fail(sprintf(message, kilobytes), "address-space", "limit")
}

# Evaluates a call of the engine, in which `bytes` is a Uint8Array. An error there becomes an R condition.
ask <- function(code, bytes = raw()) {
  context <- engine()
  context$assign("bytes", bytes)
  reply <- jsonlite::fromJSON(as_utf8(context$eval(paste0("multiwayLasso.", code))))
  if (!is.null(reply$error)) {
    kind <- switch(reply$error$name, UsageError = "usage", DataError = "data", LimitError = "limit", "internal")
    fail(reply$error$message, reply$error$code, kind)
  }
  reply$value
}

fail <- function(message, code, kind = "usage") {
  classes <- c(paste0("multiwaylasso_", kind, "_error"), "multiwaylasso_error")
  stop(errorCondition(message, code = code, class = classes))
}

warn <- function(message, code) {
  warning(warningCondition(message, code = code, class = "multiwaylasso_warning"))
}

# Unmarked text that is valid UTF-8 is taken as such, since enc2utf8() would spoil it in the C locale.
as_utf8 <- function(text) {
  converts <- Encoding(text) == "latin1" | !validUTF8(text)
  text[converts] <- enc2utf8(text[converts])
  Encoding(text) <- "UTF-8"
  text
}
