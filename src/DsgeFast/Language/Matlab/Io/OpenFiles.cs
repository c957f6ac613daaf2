using System.Buffers;
using System.Text;
using DsgeFast.Language.Files;
using DsgeFast.Language.Matlab.Execution;
using DsgeFast.Language.Matlab.Functions;

namespace DsgeFast.Language.Matlab.Io;

/// <summary>
/// <c>fopen</c>, and the functions that use what it opens. Each write shows at once.
/// </summary>
internal sealed class OpenFiles(Machine machine)
{
    /// <summary>0, 1 and 2 are the terminal's.</summary>
    private const int FirstIdentifier = 3;

    private const int Failure = -1;

    /// <summary>Null for one that is open only to be read.</summary>
    private readonly Dictionary<double, OpenFile?> files = [];

    private readonly Dictionary<double, BinaryInput> inputs = [];

    public static bool IsReadOnly(string mode) => mode is "r" or "rt" or "rb";

    /// <summary>Null for what goes to the terminal.</summary>
    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("fopen", [var name]) => Open(name.AsText(), "r", call),
            ("fopen", [var name, var mode, .. var format]) when IsNative(format) => Open(
                name.AsText(),
                mode.AsText(),
                call
            ),
            ("fclose", [Matrix { IsText: true }]) => Close([.. files.Keys]),
            ("fclose", [var file]) => Close([file.AsScalar().Number]),
            ("fread", [var file, Matrix size, var precision]) =>
            [
                Read(file, size, precision, call),
            ],
            ("fflush", _) => [Matrix.Of(0)],
            ("fprintf", [var file, var format, .. var values]) when IsFile(file) => Write(
                file,
                Writer(call).Format(format.AsText(), values),
                call
            ),
            ("fputs" or "fwrite", [var file, Matrix { IsText: true } text]) when IsFile(file) =>
                Write(file, text.AsText(), call),
            _ => null,
        };

    /// <summary>The path behind an identifier, or all open ones where that is unknown.</summary>
    public IEnumerable<string> PathsOf(Value? identifier)
    {
        IEnumerable<OpenFile?> meant = identifier switch
        {
            null => files.Values,
            Matrix { Items: [Scalar only] } when IsFile(identifier) =>
            [
                files.GetValueOrDefault(only.Number),
            ],
            _ => [],
        };
        return meant.OfType<OpenFile>().Select(file => file.Path);
    }

    /// <summary>After a read or a seek that was not run, no place in a file is known.</summary>
    public void ForgetPlaces() => inputs.Clear();

    /// <summary>Whether the arguments after the mode leave numbers in little-endian order.</summary>
    private static bool IsNative(Value[] format) =>
        format is [] || format[0].AsText() is "n" or "native" or "l" or "ieee-le";

    private static bool IsFile(Value identifier) =>
        identifier is Matrix { IsText: false, Items: [{ Number: not (1 or 2) }] };

    private FileWriter Writer(FunctionCall call) => new(machine, call.Position);

    /// <summary>Returns the identifier and a message.</summary>
    private Value[] Open(string name, string mode, FunctionCall call)
    {
        machine.Math.Spend(WorkCost.FileSearch + files.Count);
        string? source = IsReadOnly(mode) ? machine.Files.FindForSure(name) : null;
        if (IsReadOnly(mode) && source is null)
        {
            return [Matrix.Of(Failure), Matrix.Of("No such file or directory")];
        }

        int identifier = FirstIdentifier;
        while (files.ContainsKey(identifier))
        {
            identifier++;
        }

        files[identifier] = IsReadOnly(mode) ? null : OpenToWrite(name, mode, call);
        if (source is not null)
        {
            inputs[identifier] = new BinaryInput(source, machine.Math);
        }

        return [Matrix.Of(identifier), Matrix.Of("")];
    }

    private OpenFile OpenToWrite(string name, string mode, FunctionCall call)
    {
        if (mode is not ['w' or 'W' or 'a' or 'A', ..])
        {
            throw new MatlabException($"opening a file as '{mode}' is not supported");
        }

        Writer(call).WriteText(name, "", appends: mode[0] is 'a' or 'A');
        return new OpenFile(machine.Files.PathOf(name));
    }

    private Value[] Close(double[] identifiers)
    {
        Array.ForEach(identifiers, identifier => files.Remove(identifier));
        Array.ForEach(identifiers, identifier => inputs.Remove(identifier));
        return [Matrix.Of(0)];
    }

    /// <summary>After a read that fails, the place in the file is not known, so none follows.</summary>
    private Matrix Read(Value identifier, Matrix size, Value precision, FunctionCall call)
    {
        double number = identifier.AsScalar().Number;
        if (!inputs.Remove(number, out BinaryInput? input))
        {
            throw new MatlabException("no file is open at a known place under that number");
        }

        Matrix read = input.Read(size, precision.AsText(), call.Position);
        inputs[number] = input;
        return read;
    }

    /// <summary>Returns the number of bytes, if asked.</summary>
    private Value[] Write(Value identifier, string text, FunctionCall call)
    {
        if (files.GetValueOrDefault(identifier.AsScalar().Number) is not { } file)
        {
            throw MatlabException.Raised("no file is open for writing under that number");
        }

        byte[] bytes = Encoding.UTF8.GetBytes(text);
        machine.Math.Spend(file.Append(bytes, call.Position));
        return call.Outputs == 0 ? [] : [Matrix.Of(bytes.Length)];
    }

    /// <summary>Its buffer only grows, so each earlier version stays as it was.</summary>
    private sealed class OpenFile(string path)
    {
        private ArrayBufferWriter<byte> buffer = new();
        private WrittenBytes? last;

        public string Path => path;

        /// <summary>Returns the work. A file that is spoiled or deleted stays so.</summary>
        public long Append(byte[] bytes, SourcePosition position)
        {
            WrittenFile? present = SearchPath.Written.Find(path);
            if (present is SpoiledFile or DeletedFile)
            {
                return 0;
            }

            // Something else may have written there in the meantime.
            bool isOurs = ReferenceEquals(present, last);
            byte[] added = isOurs ? bytes : [.. TextFile.ReadBytes(path, position), .. bytes];
            buffer = isOurs ? buffer : new();
            buffer.Write(added);
            last = new WrittenBytes(buffer.WrittenMemory);
            SearchPath.Written.Put(path, last, position);
            return WorkCost.Text(path.Length) + WorkCost.Copying(added.Length);
        }
    }
}
