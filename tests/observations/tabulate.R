# The expected tabulation of simulated_people.py, by R's survey package.
suppressMessages(library(survey))
options(survey.lonely.psu = "adjust")
people <- read.csv(file("stdin"))
people$current <- ifelse(people$SMOKES == 9, NA, as.numeric(people$SMOKES == 1))
people$band <- cut(people$YEARS, c(28, 30, 35, 40, 44), c("28-29", "30-34", "35-39", "40-43"), right = FALSE)
design <- svydesign(ids = ~UNIT, strata = ~STRAT, weights = ~WT, data = people, nest = TRUE)
rows <- NULL
for (sex in 1:2) for (age in levels(people$band)) for (name in c("READING", "current")) {
  domain <- design[people$GENDER == sex & people$band == age & !is.na(people[[name]]), ]
  mean <- svymean(reformulate(name), domain)
  rows <- rbind(rows, data.frame(
    variable = name, sex = c("Male", "Female")[sex], age = age, val = unname(coef(mean)), se = c(SE(mean)),
    sd = sqrt(c(coef(svyvar(reformulate(name), domain)))), row.names = NULL
  ))
}
write.csv(rows, "tests/observations/r_survey.csv", row.names = FALSE, quote = FALSE)
