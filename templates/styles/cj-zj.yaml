# A cj row above, a cB column, and zj and cj - zj rows below.
objective_row: below            # below or above the equations
objective_sign: c-z             # c-z or z-c
columns: variables-first        # slacks-first or variables-first
b_side: right                   # right or left
b_sign: plus                    # minus or plus
minimize: keep                  # negate it and maximize, or keep it as a minimum
costs: true                     # true adds the cj row, the cB column and the zj row
dictionary: false               # true writes each tableau out as a dictionary too
slack: s{row}                   # x{next} goes on from the last variable instead
artificial: a{row}
objective: z
