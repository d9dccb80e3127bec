"""Inverse problems, in which a case makes an input "free" and gives a result in its place.

That exchange is a swap, and the given result is the free input's target. `forward` undoes the swap.
`scan` and `roots` use the forward problem to find every solution of one point, and `explanations`
words what they find. `outcome` decides which points of a block are searched.
"""
