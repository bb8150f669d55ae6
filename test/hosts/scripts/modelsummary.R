# Rscript modelsummary.R FILE: prints as JSON the table of one regression from both packages.
sales <- read.csv(commandArgs(TRUE))
ours <- multiwaylasso::fit(
  sales, y = ~ log(sales), d = ~ income, keep = ~ quality, absorb = ~ product, cluster = ~ store,
  penalty = "none", variance = "cgm"
)
theirs <- fixest::feols(log(sales) ~ income + quality | product, sales, cluster = ~ store)
table <- modelsummary::modelsummary(
  list(ours = ours, fixest = theirs),
  output = "data.frame", fmt = 6, statistic = c("std.error", "p.value", "conf.int")
)
cat(jsonlite::toJSON(table))
