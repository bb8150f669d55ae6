\name{multiwaylasso-methods}
\alias{multiwaylasso-methods}
\alias{coef.multiwaylasso}
\alias{confint.multiwaylasso}
\alias{fitted.multiwaylasso}
\alias{residuals.multiwaylasso}
\alias{glance.multiwaylasso}
\alias{nobs.multiwaylasso}
\alias{print.multiwaylasso}
\alias{summary.multiwaylasso}
\alias{tidy.multiwaylasso}
\alias{vcov.multiwaylasso}
\alias{glance}
\alias{tidy}
\title{Methods of a fit}
\description{
They cover the treatments. The selected controls have no valid standard errors.
\code{tidy} and \code{glance} are the generics of the package \pkg{generics}.
}
\usage{
\method{coef}{multiwaylasso}(object, ...)
\method{confint}{multiwaylasso}(object, parm, level = object$tidy$conf.level[1], ...)
\method{fitted}{multiwaylasso}(object, ...)
\method{residuals}{multiwaylasso}(object, ...)
\method{glance}{multiwaylasso}(x, ...)
\method{nobs}{multiwaylasso}(object, ...)
\method{print}{multiwaylasso}(x, ...)
\method{summary}{multiwaylasso}(object, ...)
\method{tidy}{multiwaylasso}(x, conf.int = TRUE, conf.level = NULL, ...)
\method{vcov}{multiwaylasso}(object, ...)
}
\arguments{
\item{object, x}{What \code{\link{fit}} returns.}
\item{parm}{The names or positions of some treatments. Default all.}
\item{level, conf.level}{It must be the level of the fit. For another, give \code{level} to \code{\link{fit}}.}
\item{conf.int}{Whether to include the interval.}
\item{...}{Not used.}
}
\value{
\code{tidy} gives a data frame with a row for each treatment, and \code{glance} one row about the fit.
\code{fitted} and \code{residuals} need a fit with \code{save = TRUE}, and have \code{NA} for a dropped row.
With several outcomes, \code{vcov} has \code{NA} between the effects on different outcomes.
}
