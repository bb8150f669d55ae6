# Times one call of fixest: Rscript fixest.R FILE COLUMNS IDS CALL. The file holds the columns as doubles, end to end.
source("bench/peers/timing.R")
library(fixest)
setFixest_nthreads(1)
setFixest_notes(FALSE)

given <- commandArgs(trailingOnly = TRUE)
columns <- strsplit(given[2], ",")[[1]]
values <- readBin(given[1], "double", file.size(given[1]) / 8)
data <- as.data.frame(matrix(values, ncol = length(columns), dimnames = list(NULL, columns)))
rm(values)
for (id in strsplit(given[3], ",")[[1]]) data[[id]] <- as.integer(data[[id]])
call <- str2lang(given[4])

report_timed(function() {
  model <- suppressWarnings(eval(call))
  list(estimate = coef(model)[["d"]], se = se(model)[["d"]])
}, seconds = 8)
