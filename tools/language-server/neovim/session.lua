-- Edits a copy of schemas/ through Neovim's own client, set up by the lines in the manual.
-- scripts/test-neovim runs it, with that copy as the working folder.

---@param what string
---@param is_done fun(): boolean
local function await(what, is_done)
  assert(vim.wait(60000, is_done, 10), 'this did not happen: ' .. what)
  io.write('ok: ', what, '\n')
end

---@param file string
local function open(file)
  vim.cmd.edit(file)
  await('the server attaches to ' .. file, function()
    local client = vim.lsp.get_clients({ bufnr = 0 })[1]
    return client ~= nil and client.initialized == true
  end)
end

---@param pattern string
local function go_to(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search([[\C]] .. pattern) > 0, 'no ' .. pattern)
end

---@param text string
---@return fun(): boolean
local function line_has(text)
  return function()
    return vim.api.nvim_get_current_line():find(text, 1, true) ~= nil
  end
end

---@param method string
---@return string
local function answer_to(method)
  local client = vim.lsp.get_clients({ bufnr = 0 })[1]
  local parameters = vim.lsp.util.make_position_params(0, client.offset_encoding)
  return vim.inspect(assert(client:request_sync(method, parameters, 60000, 0)).result)
end

---@return boolean
local function is_clean()
  return #vim.diagnostic.get() == 0
end

---@param manual string
local function session(manual)
  local setup = assert(table.concat(vim.fn.readfile(manual), '\n'):match('```lua\n(.-)```'))
  assert(loadstring(setup))()
  vim.cmd('filetype on')

  open('attachment_slot/arm.exp')
  go_to('END_SCHEMA')
  local line = vim.fn.line('.')
  local typed = "(* é 長 😀 *) TYPE slot_choice = SELECT (Attachment_slott); END_TYPE;"
  vim.fn.append(line - 1, typed)
  await('a mistake is marked at the right byte', function()
    local found = vim.diagnostic.get(0)[1]
    return found ~= nil and found.code == 'unknown-name' and found.col + 1 == typed:find('Attachment')
  end)
  go_to('Attachment_slott')
  vim.lsp.buf.code_action({ apply = true })
  await('the quick fix corrects it', line_has('SELECT (Attachment_slot);'))
  await('the mark goes', is_clean)

  vim.lsp.buf.format({ timeout_ms = 60000 })
  go_to('END_TYPE;\\_s*END_SCHEMA')
  await('the file is formatted', function()
    return vim.api.nvim_get_current_line() == 'END_TYPE;'
  end)

  go_to([[ENTITY \zsAttachment_slot_design\>]])
  await('hover lists an inherited attribute', function()
    return answer_to('textDocument/hover'):find('1 id : STRING  -- from Product_version', 1, true) ~= nil
  end)
  go_to([[SELF.design.\zsof_product]])
  await('completion offers the attributes', function()
    return answer_to('textDocument/completion'):find('label = "description"', 1, true) ~= nil
  end)
  vim.lsp.buf.document_symbol()
  await('the outline is listed', function()
    return #vim.fn.getloclist(0) > 20
  end)
  vim.cmd.lclose()

  open('attachment_slot/module.mapping')
  go_to([[ENTITY Product_in_attachment_slot : \zsproduct]])
  vim.lsp.buf.definition()
  await('a name in the mapping leads to the MIM', line_has('ENTITY product_in_attachment_slot'))
  vim.lsp.buf.references()
  await('its references are listed', function()
    return #vim.fn.getqflist() > 5
  end)
  vim.cmd.cclose()
  vim.lsp.buf.rename('slot_occupation')
  await('it is renamed', line_has('ENTITY slot_occupation'))

  vim.cmd.wall()
  local checked = vim.system({ 'expressc', 'check', '--deny=unknown-type-string,unknown-role-string', '.' }):wait()
  await('the saved files check', function()
    return checked.code == 0
  end)
end

session(arg[1])
