fit <- function(data, y = NULL, d = NULL, controls = NULL, cluster = NULL, ...) {
  if (!is.data.frame(data)) fail("data must be a data frame. Try as.data.frame(data).", "bad-table")
  options <- list(y = y, d = d, controls = controls, cluster = cluster, ...)
  if (any(names(options) == "")) fail("Give each option by name, as in absorb = ~ year.", "bad-option")
  repeated <- names(options)[duplicated(names(options))]
  if (length(repeated) > 0) fail(sprintf("The option %s is given twice.", repeated[1]), "bad-option")

  request <- list(names = I(as_utf8(names(data))), options = lapply(options, as_option))
  json <- jsonlite::toJSON(request, auto_unbox = TRUE, digits = I(17), null = "null", na = "string")
  for (position in ask("begin(bytes)", charToRaw(json))) send_column(data[[position]], position, nrow(data))
  answer <- ask("finish()")

  model <- structure(c(answer, list(result = jsonlite::fromJSON(answer$json))), class = "multiwaylasso")
  model$call <- match.call()
  for (at in seq_len(NROW(model$result$warnings))) {
    warn(model$result$warnings$message[at], model$result$warnings$code[at])
  }
  model
}

# A one-sided formula stands for the text of its right side. The engine parses it, and R evaluates nothing in it.
as_option <- function(value) {
  if (inherits(value, "formula")) {
    if (length(value) != 2) fail("Give one-sided formulas, as in y = ~ wage, d = ~ union.", "bad-option")
    value <- deparse1(value[[2]], backtick = TRUE, control = "digits17")
  }
  if (is.list(value)) return(lapply(value, as_option))
  if (is.factor(value)) value <- as.character(value)
  if (is.character(value)) as_utf8(value) else value
}

send_column <- function(column, position, rows) {
  if (is.double(column) && is.null(attributes(column))) {
    return(ask(sprintf("receiveNumbers(%d, bytes)", position), writeBin(column, raw(), endian = "little")))
  }
  bytes <- serialize(with_utf8(column), NULL, version = 2)
  ask(sprintf("receiveSerialized(%d, bytes, %d)", position, rows), bytes)
}

# Converts a vector's text, and that of its attributes, such as levels and value labels.
with_utf8 <- function(vector) {
  if (!is.atomic(vector) || isS4(vector)) return(vector)
  kept <- lapply(attributes(vector), with_utf8)
  attributes(vector) <- NULL
  if (is.character(vector)) vector <- as_utf8(vector)
  attributes(vector) <- kept
  vector
}
