// Says what turingmachine.io makes of a scalar without quotes. The site reads
// YAML with js-yaml 3.6, and turns the values back into strings in JavaScript.

#include "Frontend/Tmio/YamlTree.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/Twine.h"
#include "llvm/Support/Regex.h"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>

using namespace rtmpi;
using namespace rtmpi::frontend;
using namespace rtmpi::frontend::tmio;

/// Prints a number that is not negative as JavaScript does.
static std::string printMagnitude(double number) {
  if (!std::isfinite(number))
    return std::isnan(number) ? "NaN" : "Infinity";
  std::array<char, 32> buffer{};
  std::to_chars(buffer.data(), buffer.data() + buffer.size(), number,
                std::chars_format::scientific);
  auto [mantissa, power] = StringRef(buffer.data()).split('e');
  int exponent = 0;
  power.ltrim('+').getAsInteger(10, exponent);
  if (exponent < -6 || exponent > 20)
    return (mantissa + (exponent < 0 ? "e" : "e+") + Twine(exponent)).str();
  std::string digits = mantissa.str();
  std::erase(digits, '.');
  if (exponent < 0)
    return "0." + std::string(-exponent - 1, '0') + digits;
  size_t whole = exponent + 1;
  return digits.size() > whole ? digits.insert(whole, ".")
                               : digits.append(whole - digits.size(), '0');
}

/// Reads a decimal number, or several with colons between them in base 60.
static double readDecimal(StringRef digits) {
  if (digits == ".inf")
    return INFINITY;
  if (digits.find_first_of("0123456789") >= digits.find('e'))
    return NAN;
  SmallVector<StringRef> places;
  digits.split(places, ':');
  double number = 0;
  for (StringRef place : places)
    number = number * 60 + std::strtod(place.str().c_str(), nullptr);
  return number;
}

static double readInteger(StringRef digits) {
  if (!digits.consume_front("0"))
    return readDecimal(digits);
  unsigned radix = digits.consume_front("x") ? 16 : 8;
  if (radix == 8 && digits.consume_front("b"))
    radix = 2;
  // JavaScript stops at the first wrong digit, so that `_019` is 1.
  double number = 0;
  for (; !digits.empty() && llvm::hexDigitValue(digits.front()) < radix;
       digits = digits.drop_front())
    number = number * radix + llvm::hexDigitValue(digits.front());
  return number;
}

template <double (*read)(StringRef)>
static std::string printNumber(StringRef spelling) {
  std::string digits = spelling.ltrim("+-").lower();
  std::erase(digits, '_');
  double number = read(digits);
  return (spelling.front() == '-' && number > 0 ? "-" : "") +
         printMagnitude(number);
}

static std::string printWord(StringRef spelling) { return spelling.lower(); }
static std::string printDate(StringRef spelling) {
  return "the date " + spelling.str();
}

PlainValue tmio::resolvePlain(StringRef spelling) {
  struct Form {
    PlainType type;
    llvm::Regex pattern;
    std::string (*print)(StringRef);
  };
  using enum PlainType;
  using llvm::Regex;
  static const Form forms[] = {
      {Null, Regex("^(~|null|Null|NULL)$"), printWord},
      {Boolean, Regex("^(true|True|TRUE|false|False|FALSE)$"), printWord},
      {Number,
       Regex("^[-+]?(0|0b_*[01][01_]*|0x_*[0-9a-fA-F][0-9a-fA-F_]*|"
             "0_*[0-7][0-7_]*|([1-9]|_+[0-9])[0-9_]*(:[0-5]?[0-9])*)$"),
       printNumber<readInteger>},
      {Number,
       Regex("^(([-+]?[0-9][0-9_]*\\.[0-9_]*|\\.[0-9_]+)([eE][-+][0-9]+)?|"
             "[-+]?[0-9][0-9_]*(:[0-5]?[0-9])+\\.[0-9_]*|"
             "[-+]?\\.(inf|Inf|INF)|\\.(nan|NaN|NAN))$"),
       printNumber<readDecimal>},
      {Date,
       Regex("^[0-9]{4}-([0-9]{2}-[0-9]{2}|[0-9]{1,2}-[0-9]{1,2}([Tt]|[ \t]+)"
             "[0-9]{1,2}:[0-9]{2}:[0-9]{2}(\\.[0-9]*)?"
             "([ \t]*(Z|[-+][0-9]{1,2}(:[0-9]{2})?))?)$"),
       printDate}};
  for (const Form &form : forms)
    if (form.pattern.match(spelling))
      return {form.type, form.print(spelling)};
  return {String, spelling.str()};
}
