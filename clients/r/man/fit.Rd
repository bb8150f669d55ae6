\name{fit}
\alias{fit}
\title{The effect of a treatment, with controls chosen by lasso}
\description{
Post-double-selection lasso with multi-way cluster-robust inference.
}
\usage{
fit(data, y = NULL, d = NULL, controls = NULL, cluster = NULL, ...)
}
\arguments{
\item{data}{A data frame. Rows with a missing value in a column that the model uses are dropped.}
\item{y}{The outcome.}
\item{d}{One treatment or several.}
\item{controls}{The candidates, among which the lassos choose. \code{.} is every column not used elsewhere.}
\item{cluster}{The columns of cluster ids.}
\item{...}{Any other option of multiway-lasso, such as \code{absorb}, \code{keep}, \code{weights} or \code{level}.
  \code{cross_fit}, \code{cross.fit} and \code{crossFit} name the same option. All are listed at the end of this page.}
}
\details{
Terms are strings, character vectors or one-sided formulas. The engine parses them, so they can name only columns of
\code{data} and the engine's own functions.

Errors have the class \code{multiwaylasso_error}, and one of \code{multiwaylasso_usage_error},
\code{multiwaylasso_data_error} and \code{multiwaylasso_limit_error}. Warnings have the class
\code{multiwaylasso_warning}. Each condition has a stable \code{code}.
}
\value{
An object of class \code{multiwaylasso}, with the \link[=multiwaylasso-methods]{usual methods}. Its element
\code{result} is the whole result as a list, and \code{json} is the same as the command saves it.
}
\examples{
set.seed(1)
panel <- expand.grid(firm = 1:30, market = 1:30)
panel[paste0("x", 1:10)] <- rnorm(9000)
panel$price <- panel$x1 + rnorm(900)
panel$sales <- -0.5 * panel$price + panel$x1 + rnorm(30)[panel$firm] + rnorm(900)

model <- fit(panel, y = ~ sales, d = ~ price, controls = ~ ., cluster = ~ firm + market)
summary(model)
confint(model)
}
