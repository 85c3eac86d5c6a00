#include "lines.hpp"

namespace gridrace::sudoku9 {
namespace {

// What may set a rating, a comment or a further column apart from the puzzle.
constexpr std::string_view kSeparators = " \t,;#";

// Free of branches, so that compilers turn it into vector code.
bool read_cells(const char* __restrict text, uint8_t* __restrict cells) {
  uint8_t largest = 0;
  for (int i = 0; i < kCells; ++i) {
    const uint8_t digit = (text[i] - '0') & -(text[i] != '.');
    largest = digit > largest ? digit : largest;
    cells[i] = digit;
  }
  return largest <= 9;
}

void write_cells(const uint8_t* __restrict cells, char* __restrict text) {
  for (int i = 0; i < kCells; ++i) text[i] = cells[i] ? '0' + cells[i] : '.';
}

// Whether a remark has a sign, or a long run of cells with a blank: then it may be no mere remark.
bool may_hold_clues(std::string_view remark) {
  constexpr int kShortestPuzzle = 36;
  const auto is_blank = [](char c) {
    return (c == '.') | (c == '0') | (c == '-') | (c == '_') | (c == '*') | (c == 'x');
  };
  uint8_t signs = 0, blanks = 0;
  for (const char c : remark) {
    signs |= (c == '<') | (c == '>');
    blanks |= is_blank(c);
  }
  if (signs || !blanks || remark.size() < kShortestPuzzle) return signs;
  int run = 0;
  bool unsolved = false;
  for (const char c : remark) {
    run = is_blank(c) || (c >= '1' && c <= '9') ? run + 1 : 0;
    unsolved = run && (unsolved || is_blank(c));
    if (unsolved && run >= kShortestPuzzle) return true;
  }
  return false;
}

// The bytes from the last cell to the next line, or 0 if they cannot be passed over.
size_t ending_length(std::string_view rest) {
  if (rest.starts_with('\n')) return 1;
  if (rest.starts_with("\r\n")) return 2;
  const size_t feed = rest.find('\n');
  if (feed == rest.npos || kSeparators.find(rest.front()) == rest.npos) return 0;
  if (may_hold_clues(rest.substr(0, feed))) return 0;
  // A lone carriage return may end a line too, and then another puzzle would be lost.
  return rest.substr(0, feed - 1).find('\r') == rest.npos ? feed + 1 : 0;
}

}  // namespace

Scanned scan_lines(std::string_view text, std::span<Grid> grids) {
  Scanned done{};
  while (done.grids < grids.size() && text.size() - done.bytes >= kLineLength) {
    if (!read_cells(&text[done.bytes], grids[done.grids].data())) break;
    const size_t ending = ending_length(text.substr(done.bytes + kCells));
    if (!ending) break;
    done = {done.grids + 1, done.bytes + kCells + ending};
  }
  return done;
}

void format_lines(std::span<const Grid> grids, char* text) {
  for (const Grid& grid : grids) {
    write_cells(grid.data(), text);
    text[kCells] = '\n';
    text += kLineLength;
  }
}

}  // namespace gridrace::sudoku9
