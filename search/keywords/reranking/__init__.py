"""What lifts some of the best hits of a question, or of a search by meaning, above others."""
