"""From an idea to a theorem, on three equal machines with known optimum.

usage: scripts/python examples/python/idea_to_theorem.py
"""
from fractions import Fraction

import stretchproof as sp


# The idea: keep the machines level.
def emptiest(loads: list[Fraction], size: Fraction) -> int:
    return loads.index(min(loads))


# The attack shows what is wrong with it: level machines have no room for one last, large job.
print(sp.attack(emptiest, machines=3, grid=6))

# The repair: fill the fullest machine that can take the job, which keeps the others free.
BEST_FIT = """
format stretchproof-rules
version 2
name best-fit
machines 3
sorted
ratio 3/2

mode place
  if L1 + x <= r then M1
  if L2 + x <= r then M2
  else M3
"""
print(sp.attack(BEST_FIT, grid=6))

# An attack tries some sizes only. The theorem covers all, and anyone can check its proof.
theorem = sp.certify(BEST_FIT)
print(theorem)
if theorem.certificate:
    theorem.certificate.save("best-fit.json")
    print(sp.verify("best-fit.json"))
