# Rscript types.R FILE: saves a data frame with a column of each kind. Six of its 600 rows miss a value.
set.seed(1)
pick <- function(values) sample(values, 600, replace = TRUE)
data <- data.frame(
  town = factor(pick(c("Köln", "Łódź", "東京"))),
  latin = iconv(pick(c("é", "è", "NA")), "UTF-8", "latin1"),
  day = as.Date("2020-01-01") + pick(0:29),
  time = as.POSIXct("2020-01-01 12:00", tz = "UTC") + pick(0:3),
  treated = pick(c(TRUE, FALSE)),
  count = pick(1:9)
)
data$status <- haven::labelled_spss(pick(1:2), c(positif = 1L, "négatif" = 2L, refus = 9L), na_values = 9L)
data[["größe"]] <- rnorm(600)
data$town[1] <- NA
data$latin[2] <- NA
data$day[3] <- NA
data$treated[4] <- NA
data$count[5] <- NA
data$status[6] <- 9L
saveRDS(data, commandArgs(TRUE))
