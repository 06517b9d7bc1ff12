import type { Rule } from '@angular-devkit/schematics';
import ts from 'typescript';
import { Source } from './source';

const LINE_WIDTH = 100;

type List =
  ts.ArrayLiteralExpression | ts.CallExpression | ts.NamedImports | ts.ObjectLiteralExpression;

/**
 * Lays out the lists that have grown, in the files whose text differs from `before`.
 * A list stays on one line if it fits there. Otherwise each item gets a line of its own.
 */
export function tidyLists(before: Source[]): Rule {
  return (tree) => {
    for (const { path, file } of before) {
      // Breaking one list moves the others, so the file is read anew each time.
      for (let isTidy = false; !isTidy;) {
        const source = new Source(tree, path);
        const untidy = source
          .find(isList)
          .find((list) => !file.text.includes(list.getText()) && needsBreaking(list));
        if (untidy) breakLines(source, untidy);
        isTidy = !untidy;
      }
    }
  };
}

function isList(node: ts.Node): node is List {
  return (
    ts.isArrayLiteralExpression(node) ||
    ts.isCallExpression(node) ||
    ts.isNamedImports(node) ||
    ts.isObjectLiteralExpression(node)
  );
}

function itemsOf(list: List): ts.NodeArray<ts.Node> {
  if (ts.isCallExpression(list)) return list.arguments;
  return ts.isObjectLiteralExpression(list) ? list.properties : list.elements;
}

const startsLine = (item: ts.Node): boolean =>
  item.getFullText().slice(0, item.getLeadingTriviaWidth()).includes('\n');

function needsBreaking(list: List): boolean {
  const items = itemsOf(list);
  if (items.every(startsLine)) return false;
  if (items.some(startsLine)) return true;
  // A call's only argument may be the one to break, as in NgModule({ … }).
  if (list.getText().includes('\n')) return !ts.isCallExpression(list);
  return lineOf(list).length > LINE_WIDTH;
}

/** The text of the line on which a node starts. */
function lineOf(node: ts.Node): string {
  const { text } = node.getSourceFile();
  return text.slice(text.lastIndexOf('\n', node.getStart()) + 1).split(/\r?\n/, 1)[0];
}

const indentOf = (node: ts.Node): string => /^\s*/.exec(lineOf(node))?.[0] ?? '';

function breakLines(source: Source, list: List): void {
  const items = itemsOf(list);
  const model = items.find(startsLine);
  const indent = model ? indentOf(model) : `${indentOf(list)}  `;
  for (const item of items.filter((each) => !startsLine(each))) {
    source.replaceSpaceBefore(item.getStart(), `\n${indent}`);
  }
  if (!model) {
    const comma = items.hasTrailingComma ? '' : ',';
    source.insert(items.end, comma);
    source.replaceSpaceBefore(list.end - 1, `\n${indentOf(list)}`);
  }
  source.save();
}
