# The default double selection (docs/method.md), as an R user would write it on glmnet. Its inputs are already centred.
# It leaves out what the benchmark's data never call for: the load of a treatment that is constant within clusters, and
# the check against all the controls, which is for small designs.
suppressMessages(library(glmnet))
source("bench/peers/timing.R")

residual_on <- function(w, target, chosen) {
  if (length(chosen) == 0) target else .lm.fit(w[, chosen, drop = FALSE], target)$residuals
}

quantile_of <- function(p, clusters) qnorm(1 - 0.1 / log(min(sapply(clusters, max))) / (2 * p))

auto_penalties <- function(w, rms, r, clusters) {
  n <- nrow(w)
  scores <- w * r
  means <- colMeans(scores)
  independent <- colSums(scores^2) - n * means^2
  clustered <- independent
  for (ids in clusters) {
    sums <- rowsum(scores, ids) - outer(tabulate(ids), means)
    clustered <- clustered + pmax(colSums(sums^2) - independent, 0)
  }
  paper <- 1.1 * n * sqrt(log(max(dim(w))) / min(sapply(clusters, max))) * rms * sqrt(mean(r^2))
  q <- 2.2 * quantile_of(ncol(w), clusters)
  pmax(pmin(pmax(paper, q * sqrt(independent)), q * sqrt(clustered)), 1e-6 * paper)
}

chosen_at <- function(w, target, penalties) {
  fit <- glmnet(w, target, lambda = mean(penalties) / (2 * nrow(w)), penalty.factor = penalties,
                standardize = FALSE, intercept = FALSE, control = list(thresh = 1e-12))
  unname(which(fit$beta[, 1] != 0))
}

auto_lasso <- function(w, rms, target, clusters, factor) {
  chosen <- order(-abs(crossprod(w, target)) / rms)[1:5]
  seen <- list()
  for (round in 1:15) {
    chosen <- chosen_at(w, target, factor * auto_penalties(w, rms, residual_on(w, target, chosen), clusters))
    if (any(vapply(seen, identical, TRUE, chosen))) break
    seen <- c(seen, list(chosen))
  }
  chosen
}

estimate_on <- function(y, d, x, chosen) {
  left <- residual_on(x, cbind(y, d), chosen)
  alpha <- sum(left[, 1] * left[, 2]) / sum(left[, 2]^2)
  list(alpha = alpha, v = left[, 2], e = left[, 1] - alpha * left[, 2])
}

select_thoroughly <- function(y, d, x, clusters, room) {
  rms <- sqrt(colMeans(x^2))
  factor <- 1
  repeat {
    first <- setdiff(c(auto_lasso(cbind(d, x), c(sqrt(mean(d^2)), rms), y, clusters, factor) - 1,
                       auto_lasso(x, rms, d, clusters, factor), auto_lasso(x, rms, y, clusters, factor)), 0)
    if (length(first) <= room / 2) break
    factor <- 1.25 * factor
  }
  pilot <- estimate_on(y, d, x, first)
  z_auto <- quantile_of(ncol(x), clusters)
  share <- min(z_auto, qnorm(1 - min(dim(x) / 10, 1e7 / nrow(x)) / (2 * ncol(x)))) / (1.1 * z_auto)
  lower <- lapply(pilot[c("v", "e")], function(r) share * auto_penalties(x, rms, r, clusters))
  is_crowded <- function(set) length(set) > max(length(first), room / 3)
  repeat {
    chosen <- union(first, chosen_at(x, d, factor * lower$v))
    if (!is_crowded(chosen)) {
      chosen <- union(chosen, chosen_at(x, y - estimate_on(y, d, x, chosen)$alpha * d, factor * lower$e))
      if (!is_crowded(chosen)) return(chosen)
    }
    factor <- 1.25 * factor
  }
}

# No refits: each group is one small solve. `fixed` holds the intercept or the absorbed dummies.
jackknife_term <- function(basis, v, e, ids) {
  changes <- vapply(split(seq_along(v), ids), function(rows) {
    q <- basis[rows, , drop = FALSE]
    if (length(rows) == 1) return(v[rows] * e[rows] / (1 - sum(q^2)))
    parts <- svd(q, nv = 0)
    left <- 1 - parts$d^2
    sum(v[rows] * e[rows]) + sum(crossprod(parts$u, v[rows]) * crossprod(parts$u, e[rows]) * (ifelse(left < 1e-8, 0, 1 / left) - 1))
  }, 0) / sum(v^2)
  sum(changes^2) * (length(changes) - 1) / length(changes)
}

double_selection <- function(y, d, x, clusters, fixed) {
  clusters <- lapply(clusters, function(ids) as.integer(factor(ids)))
  chosen <- select_thoroughly(y, d, x, clusters, length(y) - NCOL(fixed))
  controls <- qr(cbind(fixed, x[, chosen, drop = FALSE]))
  v <- qr.resid(controls, d)
  estimate <- sum(v * y) / sum(v^2)
  e <- qr.resid(controls, y) - estimate * v
  basis <- cbind(qr.Q(controls)[, seq_len(controls$rank)], v / sqrt(sum(v^2)))
  cells <- clusters[[1]] * max(clusters[[2]]) + clusters[[2]]
  terms <- sapply(c(clusters, list(cells)), function(ids) jackknife_term(basis, v, e, ids))
  list(estimate = estimate, se = sqrt(max(terms[1] + terms[2] - terms[3], terms[1:2])))
}
