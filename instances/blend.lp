\ A feed blend that can't be made: the protein needs more soy than the budget or the stock allows.
Minimize
 cost: 2 corn + 5 soy
Subject To
 batch: corn + soy = 100
 protein: 0.1 corn + 0.5 soy >= 30
 budget: 2 corn + 5 soy <= 320
Bounds
 soy <= 45
End
