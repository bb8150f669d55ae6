# Run by R CMD check. Expected values come from lm().
library(multiwaylasso)

close_to <- function(actual, expected) isTRUE(all.equal(unname(actual), unname(expected), tolerance = 1e-9))
caught <- function(code) tryCatch(code, condition = identity)

set.seed(1)
panel <- expand.grid(firm = 1:30, market = 1:30)
panel$size <- rnorm(900)
panel$price <- panel$size + rnorm(900)
panel$grade <- factor(sample(c(10, 20, 5), 900, replace = TRUE), levels = c(99, 20, 5, 10))
panel$sales <- panel$size - panel$price + (panel$grade == "5") + rnorm(900)
panel$size[3] <- NA
panel$notes <- as.list(1:900)
least_squares <- function(...) fit(panel, y = ~ sales, ..., penalty = "none")

# A factor is categories even if its levels are numerals, and its base is the first level in use.
model <- least_squares(d = ~ price + grade, keep = ~ size, variance = "cgm", save = TRUE)
reference <- lm(sales ~ price + grade + size, panel)
slopes <- c("price", "grade5", "grade10")
x <- model.matrix(reference)
bread <- solve(crossprod(x))
white <- bread %*% crossprod(x * residuals(reference)) %*% bread
stopifnot(
  identical(names(coef(model)), c("price", "grade=5", "grade=10")),
  close_to(coef(model), coef(reference)[slopes]),
  close_to(cov2cor(vcov(model)), cov2cor(white[slopes, slopes])),
  close_to(sqrt(diag(vcov(model))), tidy(model)$std.error),
  close_to(confint(model, "price"), as.matrix(tidy(model)[1, c("conf.low", "conf.high")])),
  close_to(coef(summary(model))[, "Estimate"], coef(model)),
  close_to(fitted(model)[-3], fitted(reference)),
  close_to(residuals(model), append(residuals(reference), NA, 2)),
  nobs(model) == 899,
  glance(model)$nobs == 899,
  any(grepl("grade=5", capture.output(print(model)))),
  identical(coef(unserialize(serialize(model, NULL))), coef(model))
)

model <- fit(panel, y = c("sales", "market"), d = ~ price, subset = ~ firm <= 20, penalty = "none", save = TRUE)
reference <- lm(cbind(sales, market) ~ price, panel, subset = firm <= 20)
stopifnot(
  identical(names(coef(model)), c("sales: price", "market: price")),
  close_to(coef(model), coef(reference)["price", ]),
  close_to(fitted(model)[panel$firm <= 20, ], fitted(reference)),
  is.na(vcov(model)[1, 2]),
  !any(capture.output(print(model)) == "NA")
)

# Options keep every digit, under any of their spellings.
for (name in c("penalty_factor", "penalty.factor", "penaltyFactor")) {
  options <- stats::setNames(list(1 + 2^-52), name)
  model <- do.call(fit, c(list(panel, "sales", "price", c("size", "grade"), c("firm", "market")), options))
  stopifnot(identical(model$result$settings$penaltyFactor, 1 + 2^-52))
}

panel$flat <- 1
panel$pair <- panel$firm %% 3
stopifnot(
  inherits(caught(least_squares(d = ~ flat)), "multiwaylasso_data_error"),
  inherits(caught(least_squares(d = ~ price, cluster = ~ pair)), "multiwaylasso_warning"),
  caught(least_squares(d = ~ prize))$code == "unknown-column",
  caught(least_squares(d = ~ notes))$code == "unsupported-column",
  caught(least_squares(d = sales ~ price))$code == "bad-option",
  caught(least_squares(d = ~ price, level = NA))$code == "bad-option",
  caught(least_squares())$code == "missing-option",
  grepl("cross_fit", conditionMessage(caught(least_squares(d = ~ price, crosfit = 2)))),
  caught(fitted(model))$code == "not-saved",
  caught(confint(model, level = 0.9))$code == "other-level",
  all(is.na(suppressWarnings(tidy(model, conf.level = 0.9))$conf.low))
)
