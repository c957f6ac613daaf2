# Makes chains.csv, and stores what coda and posterior say of it with the keys of `dsgefast diagnose --json`: Rscript record.R
library(coda)
set.seed(5)
n <- 4000
chains <- lapply(1:2, function(k) round(cbind(
  calm = 3 + as.numeric(arima.sim(list(ar = 0.5), n)),
  slow = as.numeric(arima.sim(list(ar = 0.97), n)) + k,
  late = exp(0.4 * as.numeric(arima.sim(list(ar = 0.7), n))) + 1.5 * exp(-(1:n) / 300)
), 3))
write.csv(do.call(rbind, Map(cbind, chain = 1:2, chains)), "chains.csv", row.names = FALSE, quote = FALSE)
all <- mcmc.list(lapply(chains, mcmc))
gelman <- gelman.diag(all, autoburnin = FALSE)
number <- function(x) ifelse(is.na(x), "null", sprintf("%.12g", x))
object <- function(...) paste0("{", paste0('"', names(c(...)), '":', c(...), collapse = ","), "}")
by_chain <- function(f) paste0("[", paste(sapply(all, f), collapse = ","), "]")
parameters <- sapply(colnames(chains[[1]]), function(name) {
  draws <- sapply(chains, function(chain) chain[, name])
  object(
    rhat = number(posterior::rhat(draws)), ess = number(posterior::ess_bulk(draws)),
    ess_tail = number(posterior::ess_tail(draws)), mcse = number(posterior::mcse_mean(draws)),
    gelman_rubin = number(gelman$psrf[name, 1]), gelman_rubin_upper = number(gelman$psrf[name, 2]),
    geweke = by_chain(function(chain) number(geweke.diag(chain)$z[[name]])),
    raftery_lewis = by_chain(function(chain) {
      row <- raftery.diag(chain)$resmatrix[name, ]
      object(burn_in = number(row[["M"]]), total = number(row[["N"]]), dependence = number(row[["N"]] / row[["Nmin"]]))
    }),
    heidelberger_welch = by_chain(function(chain) {
      row <- heidel.diag(chain)[name, ]
      object(
        stationary = tolower(row[["stest"]] == 1), start = number(row[["start"]]), p_value = number(row[["pvalue"]]),
        precise = tolower(isTRUE(row[["htest"]] == 1)), half_width = number(row[["halfwidth"]])
      )
    })
  )
})
writeLines(object(parameters = object(parameters), multivariate_gelman_rubin = number(gelman$mpsrf)), "coda.json")
