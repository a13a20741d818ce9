use super::Bundled;

const CALC: Bundled = Bundled("calc");

#[test]
fn operators_have_precedence_and_group_to_the_left() {
    CALC.gives("1 + 2 * 3", "7");
    CALC.gives("8 - 2 - 1", "5");
    CALC.gives("100 / 5 / 2 % 7", "3");
    CALC.gives("-(1 + 2) * --3", "-9");
}

#[test]
fn variables_last_from_one_statement_to_the_next() {
    CALC.gives("x = 4; y = x * x;\n\nx = y - x\nx + 1;\n", "13");
    assert_eq!(CALC.errors("x = 1\nx + y"), ["2:5: `y` has no value"]);
}

#[test]
fn division_by_zero_is_an_error_at_the_division() {
    assert_eq!(CALC.errors("x = 2\n1 + 6 / (x - 2)"), ["2:5: division by zero"]);
    assert_eq!(CALC.errors("1 % 0"), ["1:1: division by zero"]);
}

#[test]
fn overflow_is_an_error() {
    let limits = "max = 9223372036854775807; min = -max - 1\n";
    for operation in ["max + 1", "min - 1", "max * 2", "min / -1", "-min"] {
        assert_eq!(CALC.errors(&format!("{limits}{operation}")), ["2:1: the result does not fit in 64 bits"]);
    }
    CALC.gives(&format!("{limits}min % -1"), "0");
    assert_eq!(CALC.errors("1 + 9223372036854775808"), ["1:5: the number does not fit in 64 bits"]);
}
