# Each basic variable and ζ written in the nonbasic ones, beside the tableau.
objective_row: above            # below or above the equations
objective_sign: c-z             # c-z or z-c
columns: variables-first        # slacks-first or variables-first
b_side: right                   # right or left
b_sign: plus                    # minus or plus
minimize: negate                # negate it and maximize, or keep it as a minimum
costs: false                    # true adds the cj row, the cB column and the zj row
dictionary: true                # true writes each tableau out as a dictionary too
slack: s{row}                   # x{next} goes on from the last variable instead
artificial: a{row}
objective: ζ
