using System.Reflection;
using System.Reflection.Emit;
using System.Text.RegularExpressions;

namespace Latchlight.Tests.Layout;

/// <summary>One type of a project under <c>src</c>, with the types and the strings that its compiled code uses.</summary>
/// <param name="Type">A type that is not nested. What its nested types and lambdas use counts as its own.</param>
/// <param name="File">Its source file, relative to <c>src</c> and with forward slashes.</param>
internal sealed partial record CompiledCode(Type Type, string File)
{
    private const BindingFlags Declared = BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic
        | BindingFlags.Instance | BindingFlags.Static;

    private static readonly Dictionary<short, OpCode> Instructions =
        typeof(OpCodes).GetFields().Select(field => (OpCode)field.GetValue(null)!).ToDictionary(code => code.Value);

    public static IReadOnlyList<string> Projects { get; } =
        [.. Directory.GetDirectories(Repository.File("src"), "Latchlight*").Select(folder => Path.GetFileName(folder))];

    public static IReadOnlyList<CompiledCode> All { get; } = [.. Projects.SelectMany(TypesOf)];

    public IEnumerable<string> Strings => Uses(Type).OfType<string>();

    public IEnumerable<Type> UsedTypes => Uses(Type).OfType<Type>().SelectMany(OutermostTypes).Distinct();

    private static IEnumerable<CompiledCode> TypesOf(string project)
    {
        string source = Repository.File("src");
        ILookup<string, string> filesByType = (
            from path in Directory.GetFiles(Path.Join(source, project), "*.cs", SearchOption.AllDirectories)
            let text = System.IO.File.ReadAllText(path)
            from Match declaration in Declaration().Matches(text)
            select (Name: $"{Namespace().Match(text).Groups["name"]}.{declaration.Groups["name"]}", File: path))
            .ToLookup(type => type.Name, type => Path.GetRelativePath(source, type.File).Replace('\\', '/'));
        return
            from type in Assembly.Load(project).GetTypes()
            where !type.IsNested
            from file in filesByType[type.FullName!.Split('`')[0]].Order(StringComparer.Ordinal).Take(1)
            select new CompiledCode(type, file);
    }

    private static IEnumerable<object?> Uses(Type type) =>
    [
        type.BaseType,
        .. type.GetInterfaces(),
        .. type.GetFields(Declared).SelectMany(field => new[] { field.FieldType, field.IsLiteral ? field.GetValue(null) : null }),
        .. type.GetMethods(Declared).Concat<MethodBase>(type.GetConstructors(Declared)).SelectMany(Uses),
        .. type.GetNestedTypes(Declared).SelectMany(Uses),
    ];

    private static IEnumerable<object?> Uses(MethodBase method)
    {
        yield return (method as MethodInfo)?.ReturnType;
        foreach (ParameterInfo parameter in method.GetParameters())
            yield return parameter.ParameterType;

        Type[] typeArguments = method.DeclaringType!.GetGenericArguments();
        Type[] methodArguments = method.IsGenericMethod ? method.GetGenericArguments() : [];
        byte[] code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (int offset = 0; offset < code.Length;)
        {
            OpCode instruction = Instructions[code[offset] == 0xFE ? (short)(0xFE00 | code[offset + 1]) : code[offset]];
            offset += instruction.Size;
            OperandType operand = instruction.OperandType;
            if (operand is OperandType.InlineString)
            {
                yield return method.Module.ResolveString(BitConverter.ToInt32(code, offset));
            }
            else if (operand is OperandType.InlineField or OperandType.InlineMethod
                or OperandType.InlineTok or OperandType.InlineType)
            {
                int token = BitConverter.ToInt32(code, offset);
                MemberInfo member = method.Module.ResolveMember(token, typeArguments, methodArguments)!;
                yield return member as Type ?? member.DeclaringType;
            }

            offset += OperandBytes(operand, code.AsSpan(offset));
        }
    }

    private static int OperandBytes(OperandType operand, ReadOnlySpan<byte> code) => operand switch
    {
        OperandType.InlineNone => 0,
        OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
        OperandType.InlineVar => 2,
        OperandType.InlineI8 or OperandType.InlineR => 8,
        OperandType.InlineSwitch => 4 + 4 * BitConverter.ToInt32(code),
        _ => 4,
    };

    /// <summary>The types in a name such as <c>List&lt;Outer.Inner&gt;[]</c>: here List and Outer.</summary>
    private static IEnumerable<Type> OutermostTypes(Type type) => type switch
    {
        { IsGenericParameter: true } => [],
        { HasElementType: true } => OutermostTypes(type.GetElementType()!),
        { IsConstructedGenericType: true } =>
            type.GetGenericArguments().Append(type.GetGenericTypeDefinition()).SelectMany(OutermostTypes),
        { DeclaringType: { } outer } => OutermostTypes(outer),
        _ => [type],
    };

    [GeneratedRegex(@"^(public|internal) [a-z ]*(class|struct|record|interface|enum|delegate \S+) (?<name>[A-Z]\w*)",
        RegexOptions.Multiline)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^namespace (?<name>[\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();
}
