# The magrittr pipes, and the operators' names for use in them.
library(magrittr)
lynx %>% log %>% diff(lag = 2) %>% head(3)
4 %>% sqrt() %>% c(., .)
2 %>% c(1, sqrt(.))
1:3 %>% { . * 2 }
list(a = 1, b = 5) %>% .$b
x <- c(3, 1); x %<>% sort; x
cars %$% cor(speed, dist)
1 %T>% print %>% exp
1:3 %>% multiply_by(2) %>% add(1) %>% extract(2:3) %>% set_names(c("u", "v"))
list(a = 1) %>% use_series(a)
x %<>% rev %>% cumsum; x
root_of_total <- . %>% sum %>% sqrt
root_of_total(c(7, 9))
