#include <utility>

#include "tests/emulator/decode.hpp"
#include "tests/emulator/tokens.hpp"

namespace ninefold::emulator {
namespace {

class Parser {
 public:
  explicit Parser(const std::string& text) : tokens_(text) {}

  Module parse() && {
    bool has_dynamic = false;
    while (!tokens_.done()) {
      std::uint64_t unused = 0;
      std::uint64_t dynamic = most_shared_bytes;
      const std::string& token = tokens_.take();
      if (token == ".global" || token == ".const") declare(Space::global, unused);
      if (token == ".extern" && tokens_.take_if(".shared")) {
        declare(Space::shared, dynamic);
        has_dynamic = true;
      }
      if (token == ".shared") declare(Space::shared, module_.shared_bytes);
      if (token == ".entry" || token == ".func") read_function(token == ".entry");
    }
    if (has_dynamic && module_.shared_bytes > most_shared_bytes)
      throw Fault("static shared memory that reaches into the dynamic");
    module_.local_bytes = (module_.local_bytes + 15) / 16 * 16;
    for (Call& call : module_.calls) {
      const auto found = module_.functions.find(call.name);
      if (found != module_.functions.end()) call.callee = &found->second;
    }
    return std::move(module_);
  }

 private:
  Symbol declare(Space space, std::uint64_t& used) {
    std::uint64_t alignment = 1;
    std::uint64_t each = 1;
    while (tokens_.peek()[0] == '.') {
      const std::string& word = tokens_.take();
      if (word == ".align") alignment = Tokens::number(tokens_.take());
      if (std::isdigit(word[2]) != 0) each = std::stoul(word.substr(2)) / 8;
    }
    const std::string& name = tokens_.take();
    std::uint64_t count = 1;
    if (tokens_.take_if("[")) {
      count = tokens_.peek() == "]" ? 0 : Tokens::number(tokens_.take());
      tokens_.take();
    }
    alignment = std::max(alignment, each);
    Symbol symbol{space, (used + alignment - 1) / alignment * alignment, each * count};
    used = symbol.address + symbol.size;
    if (space == Space::global) symbol.address = define_global(symbol.size, each);
    return symbols_[name] = symbol;
  }

  /// It lives as long as the process.
  std::uint64_t define_global(std::uint64_t size, std::uint64_t each) {
    auto* data = new std::byte[size + 1]();
    const bool initialised = tokens_.take_if("=");
    for (std::uint64_t filled = 0; initialised && tokens_.peek() != ";";) {
      const std::string& token = tokens_.take();
      if (!Tokens::in_word(token.back()) || filled + each > size) continue;
      const std::uint64_t value = Tokens::number(token);
      std::memcpy(data + std::exchange(filled, filled + each), &value, each);
    }
    return add_region({data, size, any_gpu});
  }

  template <class Key>
  Operand place_for(std::map<Key, Operand>& known, const Key& key, std::uint64_t value) {
    const auto [place, fresh] = known.emplace(key, module_.registers.size());
    if (fresh) module_.registers.resize(module_.registers.size() + warp_size, value);
    return place->second;
  }

  Operand constant(std::uint64_t value) { return place_for(constants_, value, value); }

  Operand operand(const std::string& token) {
    if (std::isdigit(token[0]) != 0 || token[0] == '-') return constant(Tokens::number(token));
    if (const auto found = symbols_.find(token); found != symbols_.end())
      return constant(found->second.address);
    const auto* special = std::find(special_registers.begin(), special_registers.end(), token);
    if (special != special_registers.end())
      return warp_size * static_cast<Operand>(special - special_registers.begin() + 1);
    if (token == "WARP_SZ") return constant(warp_size);
    // Grids and blocks have one dimension.
    if (token[0] == '%' && (token.ends_with(".y") || token.ends_with(".z")))
      return constant(token[1] == 'n' ? 1 : 0);
    // Poisoned, so that a read of what was never written shows.
    return place_for(registers_, token, 0xA5A5A5A5A5A5A5A5);
  }

  template <class Read>
  std::vector<Symbol> list(const Read& read) {
    std::vector<Symbol> symbols;
    for (const bool present = tokens_.take_if("("); present && !tokens_.take_if(")"); tokens_.take_if(","))
      symbols.push_back(read());
    return symbols;
  }

  void read_function(bool kernel) {
    Function function;
    const auto parameter = [&] {
      return kernel ? declare(Space::param, function.parameter_bytes)
                    : declare(Space::local, module_.local_bytes);
    };
    function.results = list(parameter);
    const std::string& name = tokens_.take();
    function.parameters = list(parameter);
    while (tokens_.peek() != "{" && tokens_.peek() != ";") tokens_.take();
    if (tokens_.take() == ";") return;
    function.first = static_cast<int>(module_.code.size());
    registers_.clear();
    labels_.clear();
    jumps_.clear();
    tables_.clear();
    const std::uint64_t shared_before = module_.shared_bytes;
    for (int depth = 1; depth > 0;) {
      const int change = tokens_.take_if("{") ? 1 : tokens_.take_if("}") ? -1 : 0;
      depth += change;
      if (change == 0 && !tokens_.take_if(";")) read_statement(kernel);
    }
    function.shared_bytes = module_.shared_bytes - shared_before;
    labels_[""] = static_cast<int>(module_.code.size());
    module_.code.emplace_back().control = kernel ? Control::exit : Control::function_end;
    module_.text.emplace_back("the end of " + name);
    link_jumps();
    find_joins(module_, function.first, labels_[""]);
    module_.functions[name] = function;
  }

  void link_jumps() {
    for (const auto& [place, label] : jumps_) {
      Instruction& jump = module_.code[place];
      jump.target =
          jump.control == Control::branch ? labels_.at(label) : static_cast<int>(module_.tables.size());
      if (jump.control == Control::branch) continue;
      module_.tables.emplace_back();
      for (const std::string& target : tables_.at(label)) module_.tables.back().push_back(labels_.at(target));
    }
  }

  void read_statement(bool kernel) {
    if (tokens_.take_if(".shared")) {
      declare(Space::shared, module_.shared_bytes);
    } else if (tokens_.take_if(".local") || tokens_.take_if(".param")) {
      declare(Space::local, module_.local_bytes);
    } else if (tokens_.peek(1) == ":") {
      const std::string& label = tokens_.take();
      tokens_.take();
      labels_[label] = static_cast<int>(module_.code.size());
      for (bool more = tokens_.take_if(".branchtargets"); more; more = tokens_.take_if(","))
        tables_[label].push_back(tokens_.take());
    } else if (tokens_.peek()[0] == '.') {
      tokens_.skip_statement();
    } else {
      std::string& text = module_.text.emplace_back();
      for (std::size_t i = 0; tokens_.peek(i) != ";"; ++i) text += (i > 0 ? " " : "") + tokens_.peek(i);
      module_.code.push_back(read_instruction(kernel));
      tokens_.skip_statement();
    }
  }

  Instruction read_instruction(bool kernel) {
    Instruction instruction;
    instruction.guarded = tokens_.take_if("@");
    instruction.negated = instruction.guarded && tokens_.take_if("!");
    if (instruction.guarded) instruction.guard = operand(tokens_.take());
    Spelling spelling{{""}};
    for (const char c : tokens_.take())
      c == '.' ? void(spelling.words.emplace_back()) : spelling.words.back().push_back(c);
    instruction.space = spelling.has("shared")                            ? Space::shared
                        : spelling.has("global") || spelling.has("const") ? Space::global
                        : spelling.has("param") && kernel                 ? Space::param
                        : spelling.has("param") || spelling.has("local")  ? Space::local
                                                                          : Space::generic;
    instruction.control = read_control(spelling, kernel, instruction);
    if (instruction.control != Control::none) return instruction;
    const bool plain = read_operands(spelling, instruction);
    instruction.handler = decode_access(spelling, instruction);
    if (instruction.handler == nullptr && instruction.offset == 0) {
      instruction.handler = decode_exchange(spelling, instruction);
      if (instruction.handler == nullptr) instruction.handler = decode_arithmetic(spelling, instruction);
    }
    if (!plain || instruction.handler == nullptr) instruction.control = Control::trap;
    return instruction;
  }

  Control read_control(const Spelling& spelling, bool kernel, Instruction& instruction) {
    const std::string& name = spelling.name();
    if (name == "exit" || (name == "ret" && kernel)) return Control::exit;
    if ((name == "bar" || name == "barrier") && spelling.words[1] == "sync") return Control::barrier;
    if (name == "brx") {
      instruction.operands[0] = operand(tokens_.peek());
      jumps_.emplace_back(module_.code.size(), tokens_.peek(2));
      return Control::table_branch;
    }
    if (name == "bra" || name == "ret") {
      jumps_.emplace_back(module_.code.size(), name == "bra" ? tokens_.peek() : "");
      return Control::branch;
    }
    if (name != "call") return Control::none;
    instruction.target = static_cast<int>(module_.calls.size());
    Call& call = module_.calls.emplace_back();
    const auto symbol = [&] { return symbols_.at(tokens_.take()); };
    call.results = list(symbol);
    tokens_.take_if(",");
    call.name = tokens_.take();
    tokens_.take_if(",");
    call.arguments = list(symbol);
    return Control::call;
  }

  /// False if they have a form that no handler knows.
  bool read_operands(Spelling& spelling, Instruction& instruction) {
    while (tokens_.peek() != ";") {
      const std::string& token = tokens_.take();
      if (token == "{") spelling.first_braced = spelling.operands;
      if (token == "}") spelling.braced = spelling.operands - spelling.first_braced;
      if (token == "|") spelling.two_results = true;
      if (token == "+") instruction.offset = static_cast<std::int64_t>(Tokens::number(tokens_.take()));
      if (token == "!") return false;
      if (!Tokens::in_word(token.back())) continue;
      if (spelling.operands == std::ssize(instruction.operands)) return false;
      const auto symbol = symbols_.find(token);
      if (symbol != symbols_.end() && spelling.has("param")) instruction.space = symbol->second.space;
      instruction.operands[spelling.operands++] = operand(token);
    }
    return true;
  }

  Tokens tokens_;
  Module module_;
  std::map<std::string, Symbol> symbols_;
  std::map<std::uint64_t, Operand> constants_;
  /// Of the function that is being read. The label "" is its end.
  std::map<std::string, Operand> registers_;
  std::map<std::string, int> labels_;
  std::vector<std::pair<std::size_t, std::string>> jumps_;
  std::map<std::string, std::vector<std::string>> tables_;
};

}  // namespace

Module parse_ptx(const std::string& text) { return Parser(text).parse(); }

}  // namespace ninefold::emulator
