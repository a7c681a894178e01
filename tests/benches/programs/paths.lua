-- Stresses two-dimensional arrays and arithmetic with infinity. The twin of paths.dd.

local INF = math.huge

local function generate(n)
  local cost, seed = {}, 1
  for i = 1, n do
    local row = {}
    for j = 1, n do row[j] = INF end
    for _ = 1, 3 do
      seed = (seed * 1103 + 12347) % 1000003
      row[seed % n + 1] = seed % 97 + 1
    end
    row[i] = 0
    cost[i] = row
  end
  return cost
end

local function shorten(d)
  local n = #d
  for k = 1, n do
    local dk = d[k]
    for i = 1, n do
      local di = d[i]
      for j = 1, n do
        local through = di[k] + dk[j]
        if through < di[j] then di[j] = through end
      end
    end
  end
end

local distances = generate(480)
shorten(distances)
local apart, longest, sum = 0, 0, 0
for _, row in ipairs(distances) do
  for _, d in ipairs(row) do
    if d == INF then
      apart = apart + 1
    else
      sum = sum + d
      if d > longest then longest = d end
    end
  end
end
print(string.format("[%d, %d, %d]", apart, longest, sum))
