"""`flexao compare`: plan, folds, runs, analysis, and the reports, in that order."""
