-- Stresses backtracking through arrays, records and upvalues. The twin of queens.mpas.

local function solve(size)
  local free = { columns = {}, rising = {}, falling = {} }
  local tally = { solutions = 0, placed = 0 }

  local function clear()
    for i = 1, size do free.columns[i] = true end
    for i = 1, 2 * size do
      free.rising[i] = true
      free.falling[i] = true
    end
  end

  local function extend(row)
    if row > size then
      tally.solutions = tally.solutions + 1
      return
    end
    local columns, rising, falling = free.columns, free.rising, free.falling
    for column = 1, size do
      if columns[column] and rising[row + column] and falling[row - column + size] then
        columns[column] = false
        rising[row + column] = false
        falling[row - column + size] = false
        tally.placed = tally.placed + 1
        extend(row + 1)
        columns[column] = true
        rising[row + column] = true
        falling[row - column + size] = true
      end
    end
  end

  clear()
  extend(1)
  print(tally.solutions)
  print(tally.placed)
end

for size = 11, 13 do solve(size) end
