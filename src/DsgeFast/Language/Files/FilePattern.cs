using System.IO.Enumeration;

namespace DsgeFast.Language.Files;

/// <summary>The files that a path with <c>*</c> or <c>?</c> stands for.</summary>
/// <param name="Glob">As <see cref="WrittenFiles.KeyOf"/> spells it.</param>
/// <param name="SpansFolders">Whether <c>*</c> also matches a slash.</param>
internal sealed record FilePattern(string Glob, bool SpansFolders)
{
    public static bool HasWildcard(string name) => name.AsSpan().ContainsAny('*', '?');

    public bool Matches(string key) =>
        FileSystemName.MatchesSimpleExpression(Glob, key, WrittenFiles.IgnoresCase)
        && (SpansFolders || Glob.AsSpan().Count('/') == key.AsSpan().Count('/'));
}
