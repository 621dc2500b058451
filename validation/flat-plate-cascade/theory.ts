export const linearTheory = 'The linear theory of Smith (1972), computed for this project by spectral collocation.';
