open Lean.Grind Std Classical
set_option linter.all false
set_option linter.unusedVariables false
set_option linter.unusedSectionVars false
set_option maxRecDepth 100000
set_option maxHeartbeats 0
attribute [local instance] Semiring.natCast Ring.intCast
noncomputable section

-- `K` is any ordered field, such as the rationals or the reals.
variable {K : Type} [Field K] [LE K] [LT K] [LawfulOrderLT K] [IsLinearOrder K] [OrderedRing K]
