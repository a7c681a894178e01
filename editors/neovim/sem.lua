-- Starts `sem lsp` for the files of sem's languages. Copy this file to Neovim's `plugin` folder.

--- The language of each extension. Remove `java` if you also edit real Java.
---@type table<string, string>
local languages = {
  java = "minijava",
  mj = "minijava",
  nl = "newlang",
  dd = "ddlang",
  mpas = "minipascal",
  eopl = "eopl",
}

---@type integer?
local client

--- One server serves every buffer, since it finds each file's `sem.toml` itself.
---@param buffer integer
local function attach(buffer)
  local config = { name = "sem", cmd = { "sem", "lsp" } }
  if vim.lsp.start then
    vim.lsp.start(config, { bufnr = buffer })
    return
  end
  -- Before Neovim 0.8, a client is started and attached in two steps.
  if not (client and vim.lsp.get_client_by_id(client)) then
    client = vim.lsp.start_client(config)
  end
  if client then
    vim.lsp.buf_attach_client(buffer, client)
    vim.bo[buffer].omnifunc = "v:lua.vim.lsp.omnifunc"
  end
end

--- Older versions of Neovim have no keys for these.
---@param buffer integer
local function map_keys(buffer)
  local lsp = vim.lsp.buf
  for keys, action in pairs({ K = lsp.hover, gd = lsp.definition, grr = lsp.references, gra = lsp.code_action }) do
    vim.keymap.set("n", keys, function() action() end, { buffer = buffer })
  end
end

local group = vim.api.nvim_create_augroup("sem", {})
for extension, language in pairs(languages) do
  vim.api.nvim_create_autocmd({ "BufReadPost", "BufNewFile" }, {
    group = group,
    pattern = "*." .. extension,
    callback = function(event)
      -- Java's own colours and indentation suit MiniJava.
      vim.bo[event.buf].filetype = language == "minijava" and "java" or language
      attach(event.buf)
      map_keys(event.buf)
    end,
  })
end
