# Double selection under auto with the jackknife, as an R user would write it on glmnet. Its inputs are already centred.
suppressMessages(library(glmnet))

residual_on <- function(w, target, chosen) {
  if (length(chosen) == 0) target else .lm.fit(w[, chosen, drop = FALSE], target)$residuals
}

auto_lasso <- function(w, target, clusters) {
  n <- nrow(w)
  p <- ncol(w)
  fewest <- min(sapply(clusters, max))
  lambda <- 1.1 * n * sqrt(log(max(p, n)) / fewest)
  q <- 2.2 * qnorm(1 - 0.1 / log(fewest) / (2 * p))
  rms <- sqrt(colMeans(w^2))
  chosen <- order(-abs(crossprod(w, target)) / rms)[1:5]
  seen <- list()
  for (round in 1:15) {
    r <- residual_on(w, target, chosen)
    scores <- w * r
    means <- colMeans(scores)
    independent <- colSums(scores^2) - n * means^2
    clustered <- independent
    for (ids in clusters) {
      sums <- rowsum(scores, ids) - outer(tabulate(ids), means)
      clustered <- clustered + pmax(colSums(sums^2) - independent, 0)
    }
    paper <- lambda * rms * sqrt(mean(r^2))
    penalties <- pmax(pmin(pmax(paper, q * sqrt(independent)), q * sqrt(clustered)), 1e-6 * paper)
    fit <- glmnet(w, target, lambda = mean(penalties) / (2 * n), penalty.factor = penalties,
                  standardize = FALSE, intercept = FALSE, thresh = 1e-12)
    chosen <- which(fit$beta[, 1] != 0)
    if (any(vapply(seen, identical, TRUE, chosen))) break
    seen <- c(seen, list(chosen))
  }
  unname(chosen)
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
  chosen <- c(auto_lasso(cbind(d, x), y, clusters) - 1, auto_lasso(x, d, clusters), auto_lasso(x, y, clusters))
  controls <- qr(cbind(fixed, x[, setdiff(chosen, 0), drop = FALSE]))
  v <- qr.resid(controls, d)
  estimate <- sum(v * y) / sum(v^2)
  e <- qr.resid(controls, y) - estimate * v
  basis <- cbind(qr.Q(controls)[, seq_len(controls$rank)], v / sqrt(sum(v^2)))
  cells <- clusters[[1]] * max(clusters[[2]]) + clusters[[2]]
  terms <- sapply(c(clusters, list(cells)), function(ids) jackknife_term(basis, v, e, ids))
  list(estimate = estimate, se = sqrt(max(terms[1] + terms[2] - terms[3], terms[1:2])))
}

report <- function(answer) cat(jsonlite::toJSON(answer, auto_unbox = TRUE, digits = NA))
