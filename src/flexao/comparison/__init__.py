"""Training several systems on the same data and scoring them: taggers, and sense systems."""
