# The engine is inst/engine.js, which the build makes from bindings/client/r.ts.

session <- new.env(parent = emptyenv())

# Started on first use, and kept so that later fits find their code compiled.
engine <- function() {
  if (is.null(session$context)) {
    context <- V8::v8()
    context$source(system.file("engine.js", package = "multiwaylasso", mustWork = TRUE))
    session$context <- context
  }
  session$context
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
