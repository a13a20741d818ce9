use super::values::{Comparison, Filter, Literal, MediaType, Version};

peg::parser! {
    pub grammar small() for str {
        pub rule filter() -> Filter<'input> = _ any:any() { any }

        rule any() -> Filter<'input> = precedence! {
            a:(@) "or" end() _ b:@ { Filter::Or(Box::new((a, b))) }
            --
            a:(@) "and" end() _ b:@ { Filter::And(Box::new((a, b))) }
            --
            test:test() { test }
        }

        rule test() -> Filter<'input>
            = "not" end() _ test:test() { Filter::Not(Box::new(test)) }
            / "(" _ any:any() ")" _ { any }
            / name:name() _ rest:(comparison:comparison() _ literal:literal() _ { (comparison, literal) })? {
                rest.map_or(Filter::Flag(name), |(comparison, literal)| Filter::Compare(name, comparison, literal))
            }

        rule name() -> &'input str = quiet!{!(("and" / "or" / "not") end()) name:$(['a'..='z' | '_']+) { name }} / expected!("NAME")

        rule end() = !['a'..='z' | '_']

        rule comparison() -> Comparison
            = "==" { Comparison::Equal }
            / "!=" { Comparison::Unequal }
            / "<=" { Comparison::AtMost }
            / ">=" { Comparison::AtLeast }
            / "<" { Comparison::Less }
            / ">" { Comparison::More }

        rule literal() -> Literal<'input>
            = digits:$(['0'..='9']+) {? digits.parse().map(Literal::Number).or(Err("a smaller number")) }
            / text:quoted() { Literal::Text(text) }

        rule quoted() -> &'input str = $("\"" [^ '"']* "\"")

        rule _ = quiet!{[' ' | '\t']*}

        pub rule version() -> Version<'input>
            = major:number() "." minor:number() "." patch:number() pre:("-" it:names() { it })? build:("+" it:names() { it })? {
                Version { numbers: [major, minor, patch], pre: pre.unwrap_or_default(), build: build.unwrap_or_default() }
            }

        rule number() -> u64 = digits:$("0" / ['1'..='9'] ['0'..='9']*) {? digits.parse().or(Err("a smaller number")) }

        rule names() -> Vec<&'input str> = $(['0'..='9' | 'A'..='Z' | 'a'..='z' | '-']+) ++ "."

        pub rule header() -> MediaType<'input>
            = _ kind:word() _ "/" _ subtype:word() _ parameters:parameter()* { MediaType { kind, subtype, parameters } }

        rule parameter() -> (&'input str, &'input str) = ";" _ name:word() _ "=" _ value:(word() / quoted()) _ { (name, value) }

        rule word() -> &'input str = $(['A'..='Z' | 'a'..='z' | '0'..='9' | '*' | '+' | '.' | '-']+)
    }
}
