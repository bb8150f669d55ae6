# Rscript nunn.R FILE: the Nunn and Wantchekon model on the defaults, from file to result.
source("bench/peers/method.R")
data <- data.table::fread(commandArgs(TRUE)[1], data.table = FALSE, na.strings = c("", "NA"))
factors <- c("education", "occupation", "religion", "living_conditions")
numbers <- c("male", "urban_dum", "district_ethnic_frac", "frac_ethnicity_in_district")
data <- na.omit(data[c("trust_neighbors", "exports", "age", factors, numbers, "isocode", "murdock_name", "district")])
dummies <- function(ids) outer(ids, sort(unique(ids)), "==") + 0

age <- poly(data$age, 10)
crossed <- do.call(cbind, c(data[numbers[1:2]], lapply(data[factors], dummies)))
x <- cbind(age, crossed, do.call(cbind, lapply(1:10, function(k) crossed * age[, k])), as.matrix(data[numbers[3:4]]))

country <- as.integer(factor(data$isocode))
demean <- function(m) m - (rowsum(m, country) / tabulate(country))[country, ]
within <- demean(x)
within <- within[, colSums(within^2) > 1e-12 * (colSums(x^2) - nrow(x) * colMeans(x)^2)]
report(double_selection(demean(data$trust_neighbors), demean(data$exports), within, data[c("murdock_name", "district")], dummies(country)))
