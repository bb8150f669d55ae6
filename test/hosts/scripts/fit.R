# Rscript fit.R FILE MODELS: fits each model of a JSON list, and prints each result on a line.
arguments <- commandArgs(TRUE)
Encoding(arguments) <- "UTF-8"
# R's own reader of decimals can be a bit off, and jsonlite's is exact.
read_exactly <- function(path) {
  data <- read.csv(path, colClasses = "character")
  is_number <- vapply(data, function(cells) !anyNA(suppressWarnings(as.numeric(cells))), NA)
  data[is_number] <- lapply(data[is_number], function(cells) jsonlite::fromJSON(sprintf("[%s]", toString(cells))))
  data
}
data <- if (endsWith(arguments[1], ".rds")) readRDS(arguments[1]) else read_exactly(arguments[1])

# No Node can be found.
path <- Sys.getenv("PATH")
Sys.setenv(PATH = "")
for (model in jsonlite::fromJSON(arguments[2], simplifyDataFrame = FALSE)) {
  writeLines(suppressWarnings(do.call(multiwaylasso::fit, c(list(data), model)))$json, useBytes = TRUE)
}
Sys.setenv(PATH = path)
