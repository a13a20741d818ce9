use logos::{Lexer, Logos};

use crate::peers::logos::CalcToken as Token;
use crate::values::{Expr, Operator};

struct Parser<'a> {
    tokens: Lexer<'a, Token>,
    ahead: Option<Result<Token, ()>>,
}

pub fn parse(text: &str) -> Option<Expr> {
    let mut tokens = Token::lexer(text);
    let mut parser = Parser { ahead: tokens.next(), tokens };
    let sum = parser.sum()?;
    parser.ahead.is_none().then_some(sum)
}

impl Parser<'_> {
    fn take(&mut self) -> Option<Token> {
        std::mem::replace(&mut self.ahead, self.tokens.next())?.ok()
    }

    fn sum(&mut self) -> Option<Expr> {
        let mut left = self.product()?;
        loop {
            let operator = match self.ahead {
                Some(Ok(Token::Plus)) => Operator::Add,
                Some(Ok(Token::Minus)) => Operator::Subtract,
                _ => return Some(left),
            };
            self.take();
            left = Expr::binary(left, operator, self.product()?);
        }
    }

    fn product(&mut self) -> Option<Expr> {
        let mut left = self.factor()?;
        loop {
            let operator = match self.ahead {
                Some(Ok(Token::Star)) => Operator::Multiply,
                Some(Ok(Token::Slash)) => Operator::Divide,
                _ => return Some(left),
            };
            self.take();
            left = Expr::binary(left, operator, self.factor()?);
        }
    }

    fn factor(&mut self) -> Option<Expr> {
        match self.take()? {
            Token::Number(number) => Some(Expr::Number(number)),
            Token::Minus => Some(Expr::Negate(Box::new(self.factor()?))),
            Token::Open => {
                let sum = self.sum()?;
                (self.take()? == Token::Close).then_some(sum)
            }
            _ => None,
        }
    }
}
