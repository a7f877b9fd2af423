\ File written by HiGHS .lp file handler
min
 obj: -3 c0 -2 c1 +1 c2 -0.5 c3 +1 c4 +1 c5 +2 c6 +2 c7  +7
st
 r0lo: +1 c0 +1 c1 +1 c2 >= +1
 r0up: +1 c0 +1 c1 +1 c2 <= +10
 r1: +1 c0 -1 c1 >= -2
 r2: +1 c0 +2 c3 = +4
 r3: +1 c4 +1 c6 >= +2
 r4: +1 c5 +1 c7 >= +2
bounds
 -3 <= c1 <= 6
 -1.5 <= c2
 c3 free
end
