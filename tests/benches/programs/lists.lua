-- Stresses allocation of linked nodes. The twin of lists.dd, with the collector in place of `free`.

local floor = math.floor

local function push(s, x) return { item = x, next = s } end

local function pop(s) return s.next, s.item end

local function sort(s)
  local buckets = {}
  local unit = 1
  local x
  while unit < 65536 do
    while s do
      s, x = pop(s)
      local digit = floor(x / unit) % 16 + 1
      buckets[digit] = push(buckets[digit], x)
    end
    for digit = 16, 1, -1 do
      while buckets[digit] do
        buckets[digit], x = pop(buckets[digit])
        s = push(s, x)
      end
    end
    unit = unit * 16
  end
  return s
end

local s, x
local seed, hash = 1, 0
for _ = 1, 160 do
  for _ = 1, 5000 do
    seed = (seed * 1103 + 12347) % 1000003
    s = push(s, seed % 65536)
  end
  s = sort(s)
  while s do
    s, x = pop(s)
    hash = (hash * 31 + x) % 1000003
  end
end
print(string.format("[%d, %d]", seed, hash))
