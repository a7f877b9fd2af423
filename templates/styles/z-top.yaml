# The objective row on top holding zj - cj; variables, slacks and b.
objective_row: above            # below or above the equations
objective_sign: z-c             # c-z or z-c
columns: variables-first        # slacks-first or variables-first
b_side: right                   # right or left
b_sign: plus                    # minus or plus
minimize: negate                # negate it and maximize, or keep it as a minimum
costs: false                    # true adds the cj row, the cB column and the zj row
dictionary: false               # true writes each tableau out as a dictionary too
slack: s{row}                   # x{next} goes on from the last variable instead
artificial: a{row}
objective: z
