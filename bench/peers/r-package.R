# Rscript r-package.R TARBALL LIBRARY FOLDER: installs the package, and times its first fit, with the start of its engine.
arguments <- commandArgs(TRUE)
install.packages(arguments[1], lib = arguments[2], repos = NULL, quiet = TRUE)
library(multiwaylasso, lib.loc = arguments[2])

numbers <- function(name) {
  path <- file.path(arguments[3], name)
  readBin(path, "double", file.size(path) / 8)
}
data <- data.frame(y = numbers("y"), d = numbers("d"), first = numbers("first"), second = numbers("second"))
x <- matrix(numbers("x"), nrow(data))
data[paste0("x", seq_len(ncol(x)))] <- as.data.frame(x)

time <- system.time(model <- fit(data, y = ~ y, d = ~ d, controls = ~ ., cluster = ~ first + second))
answer <- list(estimate = model$tidy$estimate, se = model$tidy$std.error, ms = 1000 * time[["elapsed"]])
cat(jsonlite::toJSON(answer, auto_unbox = TRUE, digits = NA))
