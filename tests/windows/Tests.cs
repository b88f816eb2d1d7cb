// Tests of the C# binding. The arguments are build/reference, the demo's messages and a PGM file of "a\0b".

using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text;
using System.Threading.Tasks;
using Scan39;

static class Tests
{
    static string[] arguments;

    static string[] Files(string folder) =>
        Directory.GetFiles(Path.Combine(arguments[0], folder)).OrderBy(name => name).ToArray();

    /// The pixels of a PGM file are its last bytes.
    static byte[] Pixels(string path, out int width, out int height)
    {
        byte[] bytes = File.ReadAllBytes(path);
        string[] header = Encoding.ASCII.GetString(bytes, 0, 20).Split(' ', '\n');
        width = int.Parse(header[1]);
        height = int.Parse(header[2]);
        return new ArraySegment<byte>(bytes, bytes.Length - width * height, width * height).ToArray();
    }

    static Frame Load(string path) => new Frame(Pixels(path, out int width, out int height), width, height);

    static Frame Still => Load(Files("stills")[0]);

    static void Equal<TValue>(TValue expected, TValue actual)
    {
        if (!Equals(expected, actual)) throw new Exception($"expected <{expected}>, and got <{actual}>");
    }

    static void Equal(string[] expected, List<string> actual) =>
        Equal(string.Join("|", expected), string.Join("|", actual));

    static void Throws<TException>(string cause, Action action) where TException : Exception
    {
        try { action(); }
        catch (TException error) when (error.Message.Contains(cause)) { return; }
        throw new Exception($"nothing was thrown for <{cause}>");
    }

    static int Count(ReaderOptions options)
    {
        using (var reader = new Reader(options)) return reader.Read(Still).Count;
    }

    public static void ABottomUpBitmapOnATransparentGroundIsRead()
    {
        byte[] grey = Pixels(arguments[2], out int width, out int height);
        int stride = 4 * width, rows = 2 * height;
        var bgra = new byte[stride * rows];
        for (int index = 0; index < grey.Length; ++index)
            bgra[(rows - 1 - index / width) * stride + index % width * 4 + 3] = (byte)(255 - grey[index]);
        GCHandle pin = GCHandle.Alloc(bgra, GCHandleType.Pinned);
        IntPtr topRow = pin.AddrOfPinnedObject() + stride * (rows - 1);
        using (var reader = new Reader())
        {
            Symbol expected = reader.Read(new Frame(grey, width, height))[0];
            foreach (Frame frame in new[] { new Frame(bgra, width, rows, "bgra", -stride),
                                            new Frame(topRow, bgra.Length, width, rows, "bgra", -stride) })
            {
                Symbol symbol = reader.Read(frame).Single();
                Equal(expected.Text, symbol.Text);
                Equal(true, Math.Abs(symbol.Centre.Y - expected.Centre.Y) < 5);
            }
            Throws<Scan39Exception>("too short", () => reader.Read(new Frame(topRow, 100, width, rows, "bgra", -stride)));
        }
        pin.Free();
    }

    public static void StillsGiveTheNativeValues()
    {
        using (var reader = new Reader())
        {
            var lines = Files("stills").SelectMany(
                path => reader.Read(Load(path)).Select(symbol => $"{Path.GetFileName(path)}: {symbol.Text}"));
            Equal(File.ReadAllLines(Path.Combine(arguments[0], "stills.txt")), lines.ToList());
        }
    }

    public static void EachTriggerIsAnsweredOnce()
    {
        var answers = new List<string>();
        using (var decoder = new StreamDecoder(new StreamOptions { Cycle = 500, FullAscii = true, Pattern = "a.b" }))
        {
            decoder.CycleEnded += (sender, cycle) => answers.Add(
                $"{cycle.Token} {cycle.End} {cycle.Messages.Count} {cycle.NoRead?.Hint} {cycle.NoRead?.Rule}");
            decoder.Trigger(1);
            decoder.Push(Load(arguments[2]), TimeSpan.Zero);
            decoder.Trigger(2);
            decoder.Push(Still, TimeSpan.Zero);
            decoder.Trigger(3);
            decoder.Pause();
            Equal(true, decoder.Push(Still, TimeSpan.Zero).Skipped);
            decoder.Reset();
            decoder.Resume();
            Equal(false, decoder.EndCycle().Paused);
        }
        Equal(new[] { "1 Trigger 1  ", "2 Trigger 0 Refused Pattern", "3 Stopped 0 NoFrames " }, answers);
        Throws<Scan39Exception>("Expect needs Cycle", () => new StreamDecoder(new StreamOptions { Expect = 2 }));
    }

    public static void AnotherReaderGetsOtherBarcodes()
    {
        var paper = Enumerable.Repeat((byte)255, 60);
        byte[] row = paper.Concat("2112141113231311231123131323112131313113212331112"
            .SelectMany((width, i) => Enumerable.Repeat((byte)(i % 2 * 255), 3 * (width - '0')))).Concat(paper).ToArray();
        var frame = new Frame(Enumerable.Repeat(row, 60).SelectMany(each => each).ToArray(), row.Length, 60);
        OtherReader other = (pixels, width, height) => new OtherSymbol($"darkest {pixels.Min()}", "]C0");
        using (var reader = new Reader(new ReaderOptions { OtherReader = other }))
        {
            GC.Collect();
            Equal("]C0darkest 0", reader.Read(frame).Select(symbol => symbol.SymbologyId + symbol.Text).Single());
        }
        other = (pixels, width, height) => throw new IOException("broken");
        using (var reader = new Reader(new ReaderOptions { OtherReader = other }))
            Throws<IOException>("broken", () => reader.Read(frame));
    }

    public static void ASymbolHasItsMembers()
    {
        using (var reader = new Reader(new ReaderOptions { FullAscii = true }))
        {
            Symbol symbol = reader.Read(Load(arguments[2])).Single();
            Equal("a\0b +A%U+B ]A4", $"{symbol.Text} {symbol.Raw} {symbol.SymbologyId}");
            Equal(true, symbol.Confidence >= 0.5 && symbol.Confidence <= 1 && symbol.ControlFunction == null);
            Equal(true, symbol.Corners[0].X < symbol.Corners[1].X && symbol.Corners[1].Y < symbol.Corners[2].Y);
            Equal(0, symbol.Fields.Count);
        }
    }

    public static void ASymbolHasItsCentreAngleAndElementSize()
    {
        using (var reader = new Reader())
        {
            // It was drawn about (240, 180), turned by 47 degrees, with elements of 2 pixels.
            Symbol symbol = reader.Read(Load(Files("stills")[1])).Single();
            Equal(true, Math.Abs(symbol.Centre.X - 240) < 3 && Math.Abs(symbol.Centre.Y - 180) < 3);
            Equal(47.0, Math.Round(symbol.Angle));
            Equal(2.0, Math.Round(symbol.ElementSize * 2) / 2);
        }
    }

    public static void AFrameCarriesItsRegionAndToken()
    {
        const ulong token = ulong.MaxValue - 39;
        Frame still = Still;
        using (var decoder = new StreamDecoder(new StreamOptions { Confirm = 1, Roi = new Rect(0, 0, 100, 100) }))
        {
            Frame marked = still.WithRoi(new Rect(20, 100, 440, 160)).WithToken(token);
            StreamResult plain = decoder.Push(still, TimeSpan.Zero);
            Equal("0 0", $"{plain.Labels.Count} {plain.Token}");
            StreamResult result = decoder.Push(marked, TimeSpan.FromSeconds(0.1));
            Equal(LabelState.Confirmed, result.Labels.Single().State);
            Equal($"480 360 {token}", $"{result.Width} {result.Height} {result.Token}");
            Throws<Scan39Exception>(
                "region of interest", () => decoder.Push(still.WithRoi(new Rect(0, 0, 481, 9)), TimeSpan.FromSeconds(1)));
        }
    }

    public static void TheDemoRaisesItsEvents()
    {
        var messages = new List<string>();
        var lost = new HashSet<long>();
        bool buffered = false, moving = false;
        using (var decoder = new StreamDecoder(new StreamOptions { Append = true }))
        {
            decoder.Message += (sender, message) => messages.Add(message.Symbol.Text);
            decoder.AnyEvent += (sender, any) => { if (any.Kind == EventKind.Lost) lost.Add(any.LabelId); };
            long number = 0;
            foreach (string path in Files("demo"))
            {
                var time = new TimeSpan(number * TimeSpan.TicksPerSecond / 30);
                StreamResult result = decoder.Push(Load(path), time);
                Equal(number++, result.Frame);
                Equal(true, result.Timestamp == time && result.Events.All(any => any.Timestamp == time));
                buffered |= decoder.AppendBuffer == "ORDER/2026/";
                // The belt runs at 390 pixels a second.
                moving |= result.Labels.Any(label => label.Text == "DRUM-7" && Math.Abs(label.Velocity.X + 390) < 10);
            }
            decoder.Finish();
        }
        Equal(File.ReadAllLines(arguments[1]), messages);
        Equal(8, lost.Count);
        Equal(true, buffered && moving);
    }

    public static void EachTypeOfOptionArrives()
    {
        Equal(1, Count(new ReaderOptions { MaxGap = 6.5, Channel = Channel.Red, Roi = new Rect(20, 20, 440, 320) }));
        Equal(0, Count(new ReaderOptions { Roi = new Rect(0, 0, 100, 100) }));
        Equal(0, Count(new ReaderOptions { MinLength = 20 }));
        Equal(0, Count(new ReaderOptions { Charset = "X" }));
        Equal(0, Count(new ReaderOptions { DataCheck = DataCheck.Mod97_10 }));
    }

    public static void ARefusedLabelIsUnread()
    {
        using (var reader = new Reader(new ReaderOptions { Format = Format.Vin }))
        {
            Equal(0, reader.Read(Still).Count);
            Equal(Hint.Refused, reader.Unread().Single().Hint);
        }
    }

    public static void UnmanagedColourPixelsAreRead()
    {
        byte[] bgra = Pixels(Files("stills")[0], out int width, out int height)
            .SelectMany(grey => Enumerable.Repeat(grey, 4)).ToArray();
        IntPtr memory = Marshal.AllocHGlobal(bgra.Length);
        Marshal.Copy(bgra, 0, memory, bgra.Length);
        using (var reader = new Reader())
            Equal(reader.Read(Still)[0].Text, reader.Read(new Frame(memory, bgra.Length, width, height, "bgra"))[0].Text);
        Marshal.FreeHGlobal(memory);
    }

    public static void BadInputNamesItsCause()
    {
        Throws<Scan39Exception>("MinLength is 0", () => new Reader(new ReaderOptions { MinLength = 0 }));
        Throws<Scan39Exception>("cmyk", () => new Frame(new byte[4], 1, 1, "cmyk"));
        var reader = new Reader();
        Throws<Scan39Exception>("bytes", () => reader.Read(new Frame(new byte[99], 10, 10)));
        Throws<Scan39Exception>("null", () => reader.Read(new Frame(null, 10, 10)));
        reader.Dispose();
        reader.Dispose();
        Throws<ObjectDisposedException>("", () => reader.Read(Still));
    }

    public static void ThreadsMayShareAReader()
    {
        Frame still = Still;
        using (var reader = new Reader()) Parallel.For(0, 50, round => Equal(1, reader.Read(still).Count));
    }

    [DllImport("scan39-c")] static extern IntPtr scan39_hint_name(int hint);
    [DllImport("scan39-c")] static extern IntPtr scan39_event_kind_name(int kind);
    [DllImport("scan39-c")] static extern IntPtr scan39_label_state_name(int state);
    [DllImport("scan39-c")] static extern IntPtr scan39_status_name(int status);

    static void SameNames(Type type, Func<int, IntPtr> nameOf)
    {
        var names = Enum.GetNames(type).Concat(new[] { "unknown" }).Select(name => name.ToLowerInvariant()).ToArray();
        Equal(names, names.Select((name, value) => Marshal.PtrToStringAnsi(nameOf(value)).Replace("_", "")).ToList());
    }

    public static void TheEnumeratorsAreThoseOfTheLibrary()
    {
        SameNames(typeof(Hint), scan39_hint_name);
        SameNames(typeof(EventKind), scan39_event_kind_name);
        SameNames(typeof(LabelState), scan39_label_state_name);
        SameNames(typeof(Status), scan39_status_name);
    }

    static int Main(string[] given)
    {
        arguments = given;
        MethodInfo[] tests = typeof(Tests).GetMethods(BindingFlags.Public | BindingFlags.Static);
        int failed = 0;
        foreach (MethodInfo test in tests)
        {
            try { test.Invoke(null, null); }
            catch (TargetInvocationException error)
            {
                Console.WriteLine($"{test.Name}: {error.InnerException}");
                ++failed;
            }
        }
        Console.WriteLine($"{tests.Length - failed} passed, {failed} failed");
        return failed == 0 ? 0 : 1;
    }
}
