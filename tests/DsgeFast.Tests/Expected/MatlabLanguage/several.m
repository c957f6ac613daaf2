function [count, varargout] = several(first, varargin)
% Gives the numbers of its inputs and outputs, and then its later inputs.
count = [nargin, nargout, exist('first', 'var')];
varargout = varargin;
