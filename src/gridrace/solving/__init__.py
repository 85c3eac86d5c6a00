"""The library's questions: dispatch to the engines, batches, results, conflicting clues, proofs."""
