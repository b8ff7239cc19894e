# aⁿ bⁿ cⁿ
S -> T[g]
T -> T[f] | A B C
A[f] -> a A
A[g] -> ε
B[f] -> b B
B[g] -> ε
C[f] -> c C
C[g] -> ε
