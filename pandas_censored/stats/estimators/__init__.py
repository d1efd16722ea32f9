"""One module for each family of estimators; ``stats.methods`` lists them."""
