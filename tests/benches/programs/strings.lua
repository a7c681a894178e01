-- Stresses strings. The twin of strings.nl, so it joins with `..` and not with table.concat.

local floor = math.floor

local function backwards(n)
  local digits = ""
  while n > 0 do
    digits = digits .. n % 10
    n = floor(n / 10)
  end
  return digits
end

local function palindromes(limit)
  local count = 0
  for n = 1, limit do
    if backwards(n) == tostring(n) then count = count + 1 end
  end
  return count
end

local function appended(low, high)
  local list = tostring(low)
  for n = low + 1, high do
    list = list .. "," .. n
  end
  return list
end

local function halved(low, high)
  if low == high then return tostring(low) end
  local middle = floor((low + high) / 2)
  return halved(low, middle) .. "," .. halved(middle + 1, high)
end

print("palindromes " .. palindromes(1200000))
local equal = 0
for first = 1, 20000 do
  if appended(first, first + 99) == halved(first, first + 99) then equal = equal + 1 end
end
print("equal lists " .. equal)
print(backwards(1234560) .. " " .. halved(95, 105))
