// The IR of linear processes: a vector of parameters, and summands that each
// test it, perform one action and assign to it.
//
// Spellings are only hints. The printer escapes them and keeps them distinct.

#pragma once

#include "IR/ActionKind.h"
#include "Support/Diagnostics.h"

#include <cstdint>
#include <string>
#include <vector>

namespace rtmpi::linear {

enum class Sort : uint8_t { Bool, Point, Value, Number };

/// What a parameter of the sort `Value` can hold.
struct Value {
  enum class Kind : uint8_t { None, Constant, Pool, Private };

  bool isPublic() const { return kind == Kind::Constant || kind == Kind::Pool; }

  Kind kind = Kind::None;
  std::string spelling;
};

struct Expression {
  enum Op : uint8_t {
    Point,     // entry `index` of `Process::points`
    Value,     // entry `index` of `Process::values`
    Parameter, // entry `index` of `Process::parameters`
    Variable,  // entry `index` of `Summand::variables`
    Equal,
    Less,
    IsPublic,
    Not,
    And, // true if it has no operands
    Or,  // false if it has no operands
    If,
    Count,  // how many of the operands are true
    Unused, // the first of `index` operands that is not among the later ones
  };

  bool isTrue() const { return op == And && operands.empty(); }
  bool isFalse() const { return op == Or && operands.empty(); }
  bool operator==(const Expression &) const = default;

  Op op = And;
  uint32_t index = 0;
  std::vector<Expression> operands = {};
};

// These builders fold what they can decide.
Expression truth(bool value);
Expression negation(Expression operand);
Expression allOf(std::vector<Expression> operands);
Expression anyOf(std::vector<Expression> operands);
Expression equal(Expression left, Expression right);
Expression choose(Expression condition, Expression then, Expression otherwise);
/// These two compare how many of each list are true.
Expression asMany(std::vector<Expression> left, std::vector<Expression> right);
Expression fewer(std::vector<Expression> left, std::vector<Expression> right);

/// False, the point `idle` or the value `none`.
Expression blankOf(Sort sort);

struct Parameter {
  std::string spelling;
  Sort sort = Sort::Bool;
  Expression initial;
};

struct Label {
  struct Object {
    Expression name;
    bool isExtruded = false;
  };

  ActionKind kind = ActionKind::Tau;
  /// An input without objects has a `Value` here, since data cannot name an
  /// action.
  Expression channel = {};
  std::vector<Object> objects = {};
  /// Whether this is the action `truncated`. Its kind is then `Tau`.
  bool isTruncated = false;
};

struct Summand {
  std::string comment;
  /// Each ranges over the public values.
  std::vector<std::string> variables;
  Expression condition;
  Label label;
  /// These are in the order of their parameters, and happen at once.
  std::vector<std::pair<uint32_t, Expression>> assignments;
};

struct Process {
  /// The first is `idle`.
  std::vector<std::string> points;
  /// The first is `none`. The constants come next, and then the pool.
  std::vector<Value> values;
  std::vector<Parameter> parameters;
  std::vector<Summand> summands;
};

/// Indices are in range, expressions are well sorted, initial values are
/// closed, and there are at least two parameters.
bool verify(const Process &process, Diagnostics &diagnostics);

} // namespace rtmpi::linear
