-- Stresses loops over arrays. The twin of Sieve.java, less the unused element for 0.

local function zeros(size)
  local array = {}
  for i = 1, size do array[i] = 0 end
  return array
end

local function sieve(prime)
  local last = #prime
  for i = 2, last do prime[i] = 1 end
  local crossed = 0
  local i = 2
  while i * i <= last do
    if prime[i] > 0 then
      for multiple = i * i, last, i do
        prime[multiple] = 0
        crossed = crossed + 1
      end
    end
    i = i + 1
  end
  return crossed
end

local function accumulate(values, sums)
  local sum = 0
  for i = 1, #values do
    sum = sum + values[i]
    sums[i] = sum
  end
  return sum
end

local function fewest(sums, width)
  local least = width
  for i = width + 1, #sums do
    local inside = sums[i] - sums[i - width]
    if inside < least then least = inside end
  end
  return least
end

local prime, upTo = zeros(499999), zeros(499999)
local checksum = 0
for round = 1, 70 do
  checksum = checksum + sieve(prime)
  checksum = checksum + accumulate(prime, upTo)
  checksum = checksum + fewest(upTo, 100 * round)
end
print(upTo[#upTo])
print(checksum)
