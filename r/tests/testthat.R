library(testthat)
library(pottsbp)

test_check("pottsbp")
