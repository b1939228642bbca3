// The peer by syntax: what a careful author would write for jscodeshift, with a filter by text first.

module.exports = function transform({ source }, { j }, { entry, owner, from, to }) {
  if (!source.includes(from)) return undefined;
  const root = j(source);
  const namespaces = root
    .find(j.ImportDeclaration, { source: { value: `effect/${entry}` } })
    .find(j.ImportNamespaceSpecifier)
    .nodes()
    .map(({ local }) => local.name);
  // Without types, every member of that name has to be taken for the owner's.
  const uses = root
    .find(j.MemberExpression, { computed: false, property: { name: from } })
    .filter(({ node }) => Boolean(owner) || namespaces.includes(node.object.name));
  for (const { property } of uses.nodes()) property.name = to;
  return uses.size() > 0 ? root.toSource() : undefined;
};
