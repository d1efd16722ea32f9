# Prints the seconds taken, then each site's lognormal mean.
if (!requireNamespace("survival", quietly = TRUE)) quit(status = 3)
results <- read.csv(commandArgs(trailingOnly = TRUE)[1])

site_mean <- function(rows) {
  fit <- survival::survreg(
    survival::Surv(value, 1 - below, type = "left") ~ 1, data = rows, dist = "lognormal"
  )
  exp(coef(fit)[[1]] + fit$scale^2 / 2)
}

seconds <- system.time(means <- sapply(split(results, results$site), site_mean))[["elapsed"]]
cat(sprintf("%.17g", c(seconds, means)), sep = "\n")
