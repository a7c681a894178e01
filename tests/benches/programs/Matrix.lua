-- Stresses nested loops and index arithmetic. The twin of Matrix.java.
-- Its arrays start at 0, so that both compute the same indices.

local function pattern(n, step)
  local m, entry = {}, 0
  for i = 0, n * n - 1 do
    entry = entry + step
    if entry > 11 then entry = entry - 23 end
    m[i] = entry
  end
  return m
end

local function multiply(a, b, n)
  local c = {}
  for i = 0, n - 1 do
    for j = 0, n - 1 do
      local sum = 0
      for k = 0, n - 1 do
        sum = sum + a[i * n + k] * b[k * n + j]
      end
      c[i * n + j] = sum
    end
  end
  return c
end

local function checksum(m)
  local hash = 0
  for i = 0, #m do
    hash = (2 * hash + m[i] + 50000) % 1000003
  end
  return hash
end

local n = 300
for round = 1, 4 do
  print(checksum(multiply(pattern(n, round), pattern(n, round + 5), n)))
end
