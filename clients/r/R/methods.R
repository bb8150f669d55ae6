# Each method hands on what the engine computed. None computes a figure.

coef.multiwaylasso <- function(object, ...) {
  stats::setNames(as.double(object$tidy$estimate), object$terms)
}

vcov.multiwaylasso <- function(object, ...) {
  matrix(as.double(object$covariance), length(object$terms), dimnames = list(object$terms, object$terms))
}

nobs.multiwaylasso <- function(object, ...) {
  object$glance$nobs
}

fitted.multiwaylasso <- function(object, ...) {
  by_row(object[["fitted"]])
}

residuals.multiwaylasso <- function(object, ...) {
  by_row(object[["residuals"]])
}

by_row <- function(outcomes) {
  if (is.null(outcomes)) fail("Fitted values and residuals are kept only by a fit with save = TRUE.", "not-saved")
  if (length(outcomes) == 1) outcomes[[1]] else do.call(cbind, outcomes)
}

confint.multiwaylasso <- function(object, parm, level = object$tidy$conf.level[1], ...) {
  if (!has_level(object, level)) fail(other_level(object, level), "other-level")
  bounds <- cbind(object$tidy$conf.low, object$tidy$conf.high)
  dimnames(bounds) <- list(object$terms, paste(format(50 * c(1 - level, 1 + level), trim = TRUE, digits = 3), "%"))
  if (missing(parm)) bounds else bounds[parm, , drop = FALSE]
}

# The names of the arguments are broom's.
tidy.multiwaylasso <- function(x, conf.int = TRUE, conf.level = NULL, ...) { # nolint: object_name_linter.
  rows <- data.frame(x$tidy, check.names = FALSE)
  rows <- rows[c("term", setdiff(names(rows), "term"))]
  if (length(unique(rows$outcome)) > 1) rows$response <- rows$outcome
  if (!conf.int) return(rows[setdiff(names(rows), c("conf.low", "conf.high", "conf.level"))])
  # A warning and not an error, since a table may ask for an interval that it never prints.
  if (!is.null(conf.level) && !has_level(x, conf.level)) {
    warn(other_level(x, conf.level), "other-level")
    rows[c("conf.low", "conf.high", "conf.level")] <- NA_real_
  }
  rows
}

glance.multiwaylasso <- function(x, ...) {
  data.frame(x$glance, check.names = FALSE)
}

print.multiwaylasso <- function(x, ...) {
  # The title and the table of effects are the first two paragraphs of the summary.
  paragraphs <- strsplit(x$text, "\n\n", fixed = TRUE)[[1]]
  cat(trimws(paste(paragraphs[seq_along(paragraphs) <= 2], collapse = "\n\n"), "right"), "\n", sep = "")
  print_warnings(x$result$warnings)
  invisible(x)
}

summary.multiwaylasso <- function(object, ...) {
  columns <- c(Estimate = "estimate", `Std. Error` = "std.error", `t value` = "statistic", `Pr(>|t|)` = "p.value")
  coefficients <- do.call(cbind, stats::setNames(object$tidy[columns], names(columns)))
  rownames(coefficients) <- object$terms
  parts <- list(text = object$text, coefficients = coefficients, warnings = object$result$warnings)
  structure(parts, class = "summary.multiwaylasso")
}

print.summary.multiwaylasso <- function(x, ...) {
  cat(x$text)
  print_warnings(x$warnings)
  invisible(x)
}

print_warnings <- function(warnings) {
  if (NROW(warnings) > 0) cat("\n", paste0("Warning: ", warnings$message, "\n"), sep = "")
}

has_level <- function(model, level) {
  isTRUE(all.equal(level, model$tidy$conf.level[1]))
}

other_level <- function(model, level) {
  sprintf("The fit has intervals at level %s. For others, fit it with level = %s.", model$tidy$conf.level[1], level)
}

# modelsummary asks the packages parameters and performance first. Left to themselves they would work out p-values and
# intervals from coef() and vcov(), with other degrees of freedom.
as_parameters <- function(model, ci = NULL, vcov = NULL, ...) {
  if (!is.null(vcov)) fail("The errors are those of the fit. For others, fit it again.", "bad-option")
  tidy(model, conf.level = ci)
}

as_performance <- function(model, ...) {
  row <- glance(model)
  row[!startsWith(names(row), "FE: ")]
}

# modelsummary lowers the case of the other names, and these must match fixest's.
as_absorbed <- function(x, ...) {
  row <- glance(x)
  row[startsWith(names(row), "FE: ")]
}
