# Rscript glmnet.R lasso|cv|double FOLDER dense|sparse [LAMBDA...]
source("bench/peers/method.R")
args <- commandArgs(TRUE)
read <- function(name) {
  path <- file.path(args[2], name)
  readBin(path, "double", file.size(path) / 8)
}
y <- read("y")
x <- matrix(read("x"), length(y))
if (args[3] == "sparse") x <- as(x, "CsparseMatrix")
folds <- read("folds") + 1
d <- read("d")
clusters <- list(read("first"), read("second"))

lambda <- if (length(args) > 3) as.numeric(args[-(1:3)])

work <- switch(args[1],
  lasso = function() list(coefficients = unname(glmnet(x, y, lambda = lambda, standardize = FALSE)$beta[, 1])),
  cv = function() {
    fit <- cv.glmnet(x, y, foldid = folds, lambda = lambda, standardize = FALSE)
    list(error = fit$cvm)
  },
  double = function() {
    centred <- as.matrix(x) - rep(Matrix::colMeans(x), each = length(y))
    double_selection(y - mean(y), d - mean(d), centred, clusters, rep(1, length(y)))
  }
)

report_timed(work, if (length(args) == 4) 2 else 8)
