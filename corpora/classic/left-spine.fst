// Keeps the leftmost path of a tree of binary-trees.inf, and writes `step` for each binary node.
final q.
e -> q(e).
a q(x) -> q(a x).
t q(x) q(y) -> q(step x).
