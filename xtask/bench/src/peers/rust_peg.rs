use serde_json::Value;

use crate::values::{number, object, string, Expr, Operator::*};

peg::parser! {
    pub grammar json() for str {
        pub rule document() -> Value = _ value:value() _ { value }

        rule _ = quiet!{[' ' | '\t' | '\r' | '\n']*}

        rule value() -> Value
            = text:text() { Value::String(text) }
            / digits:$("-"? ("0" / ['1'..='9'] ['0'..='9']*) ("." ['0'..='9']+)? (['e' | 'E'] ['+' | '-']? ['0'..='9']+)?) {? number(digits).map(Value::Number) }
            / "{" _ members:(member() ** ("," _)) "}" { object(members) }
            / "[" _ items:(item() ** ("," _)) "]" { Value::Array(items) }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }
            / "null" { Value::Null }

        rule item() -> Value = value:value() _ { value }

        rule member() -> (String, Value) = key:text() _ ":" _ value:item() { (key, value) }

        rule text() -> String = quoted:$("\"" ([^ '"' | '\\' | '\0'..='\x1f']+ / escape())* "\"") {? string(quoted) }

        rule escape() = "\\" (['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / "u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4>)
    }
}

peg::parser! {
    pub grammar calc() for str {
        pub rule document() -> Expr = _ sum:sum() { sum }

        rule _ = quiet!{[' ' | '\n']*}

        rule sum() -> Expr = precedence! {
            a:(@) "+" _ b:@ { Expr::binary(a, Add, b) }
            a:(@) "-" _ b:@ { Expr::binary(a, Subtract, b) }
            --
            a:(@) "*" _ b:@ { Expr::binary(a, Multiply, b) }
            a:(@) "/" _ b:@ { Expr::binary(a, Divide, b) }
            --
            "-" _ a:(@) { Expr::Negate(Box::new(a)) }
            --
            number:number() _ { number }
            "(" _ sum:sum() ")" _ { sum }
        }

        rule number() -> Expr = digits:$(['0'..='9']+) {? digits.parse().map(Expr::Number).or(Err("a smaller number")) }
    }
}
