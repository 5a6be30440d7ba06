-- The logarithmic capacity of the middle-thirds Cantor set of [0, 1]. The levels approach it
-- geometrically, so Aitken's extrapolation gains digits. Ransford and Rostand give 0.220949102189507.
local c = {}

print("level  capacity         extrapolated")
for level = 0, 32, 4 do
  c[#c + 1] = solve.capacity(family.cantor(level, { from = 0, to = 1 }), { tol = 1e-12 })
  local n = #c
  local limit = n > 2 and c[n] - (c[n] - c[n - 1]) ^ 2 / (c[n] - 2 * c[n - 1] + c[n - 2])
  print(("%5d  %.13f  %s"):format(level, c[n], limit and ("%.13f"):format(limit) or ""))
end
