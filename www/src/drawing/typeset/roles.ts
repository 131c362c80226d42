/** What a word of a program can be, for colours and completion. */

export type Role =
  | 'keyword'
  | 'objective'
  | 'fairness'
  | 'semantics'
  | 'process'
  | 'state'
  | 'label'
  | 'instruction'
  | 'variable'
  | 'name'
  | 'value'
  | 'sign'
  | 'comment';

export interface Token {
  from: number;
  text: string;
  role: Role;
}
